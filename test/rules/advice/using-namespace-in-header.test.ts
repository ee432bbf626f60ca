import { testRule } from "../../support/rule-suite.js";

testRule("using-namespace-in-header", {
  reports: {
    "a directive at file scope": `
      // fix: none
      //--- util.hpp
      using namespace std; // expect
      //--- main.cpp
      #include "util.hpp"
      using namespace std;`,
  },
  accepts: {
    "narrower forms": `
      //--- util.hpp
      using std::string;
      using namespace std::chrono_literals;
      namespace app { using namespace detail; }
      inline void f() { using namespace std; }`,
    "a part of one source file": `
      //--- part.inl
      using namespace std;
      //--- main.cpp
      #include "part.inl"`,
  },
});
