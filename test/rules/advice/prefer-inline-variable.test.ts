import { testRule } from "../../support/rule-suite.js";

testRule("prefer-inline-variable", {
  reports: {
    "a dummy template": `
      //--- stats.h
      template <class Dummy>
      struct Stats { // expect
        static int calls;
      };
      template <class Dummy>
      int Stats<Dummy>::calls = 3;
      //--- main.cpp
      #include "stats.h"
      int main() { return Stats<void>::calls - 3; }`,
    "a redeclared constexpr member": `
      struct Limits { static constexpr int kMax = 8; };
      constexpr int Limits::kMax; // expect
      int main() { const int* p = &Limits::kMax; return *p - 8; }`,
    "a header constant whose address an inline function needs": `
      //--- limit.h
      static constexpr int kLimit = 8; // expect
      inline const int* limit() { return &kLimit; }
      //--- other.cpp
      #include "limit.h"
      bool same() { return limit() == &kLimit; }
      //--- main.cpp
      #include "limit.h"
      bool same();
      int main() { return !(same() && limit() == &kLimit); }`,
  },
  accepts: {
    "C++14": `
      // std: c++14
      struct Limits { static constexpr int kMax = 8; };
      constexpr int Limits::kMax;`,
    "a redeclaration for older builds": `
      struct Limits { static constexpr int kMax = 8; };
      #ifndef HAVE_INLINE_VARIABLES
      constexpr int Limits::kMax;
      #endif`,
    "a variable for each type": `
      //--- id.h
      template <class T> struct Id { static char tag; };
      template <class T> char Id<T>::tag;
      //--- main.cpp
      #include "id.h"
      int main() { return &Id<int>::tag == &Id<void>::tag; }`,
    "a constant that is read by value": `
      //--- limit.h
      constexpr int kLimit = 8;
      inline int limit() { return kLimit; }
      //--- other.cpp
      #include "limit.h"
      //--- main.cpp
      #include "limit.h"
      int main() { return limit(); }`,
  },
});
