import { testRule } from "../../support/rule-suite.js";

testRule("mutable-global", {
  reports: {
    "variables that one file uses": `
      namespace app { int hits = 0; } // expect
      const char* title = "a"; // expect
      int main() { return app::hits + (title[0] != 'a'); }`,
    "the definition of one that a header declares": `
      // fix: none
      //--- state.h
      extern int level;
      //--- state.cpp
      #include "state.h"
      int level; // expect`,
    "one that another file declares in a block": `
      // fix: none
      //--- a.cpp
      int level; // expect
      //--- main.cpp
      int main() { extern int level; return level; }`,
  },
  accepts: {
    "constants and internal linkage": `
      using Fixed = const int;
      extern Fixed a = 1;
      constexpr int b = 2;
      const char* const c = "c";
      static int d;
      namespace { int e; }
      struct S { static int f; };
      int S::f;`,
    "a declaration alone": `extern int fromALibrary;`,
    "a command-line flag": `DEFINE_bool(verbose, false, "Say more");`,
  },
});
