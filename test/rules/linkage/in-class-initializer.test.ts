import { testRule } from "../../support/rule-suite.js";

testRule("in-class-initializer", {
  reports: {
    "members of every kind, from C++17": `
      // proof: compile
      typedef float Real;
      int seed() { return 1; }
      struct Point { int x; };
      struct Config {
        static int count = 0; // expect
        const static Real kScale = 0.5f; // expect
        static const char* name = "a"; // expect
        static const char* const kUnit = "m"; // expect
        static const int kTable[] = {1, 2}; // expect
        static const double kStart = seed(); // expect
        static Point origin{0}; // expect
      };
      int main() { return Config::count + Config::origin.x + Config::kTable[0] - Config::kStart; }`,
    "a counter and a table, before C++17": `
      // std: c++11
      //--- pool.h
      namespace app {
      struct Pool {
        static int used = 1; // expect
        static const int kSizes[] = {1, 2}; // expect
        static int size();
      };
      template <class T> struct Slot { static T* last = nullptr; }; // expect
      }
      //--- main.cpp
      #include "pool.h"
      int app::Pool::size() { return kSizes[used]; }
      int main() { return app::Pool::size() - 2 + !!app::Slot<int>::last; }`,
    "a member that has a definition already": `
      struct Counter { static int count = 2; }; // expect
      int Counter::count;
      int main() { return Counter::count - 2; }`,
  },
  accepts: {
    "integers behind aliases and template parameters": `
      // proof: run
      typedef const unsigned Count;
      template <class T> struct Zero { static const T value = 0; static Count kOne = 1; };
      int main() { return Zero<int>::value; }`,
    "types from outside": `
      struct Device { static const HRESULT kBusy = 1; static const std::byte kMark{1}; };`,
    "the fallback for old compilers": `
      #ifdef HAVE_CONSTEXPR
      #define CONSTANT constexpr
      #else
      #define CONSTANT const
      #endif
      struct Earth { static CONSTANT double kRadius = 6371.0; };`,
    "a specifier from outside": `
      struct Earth { static BOOST_CONSTEXPR_OR_CONST double kRadius = 6371.0; };`,
  },
});
