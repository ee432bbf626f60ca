import { testRule } from "../../support/rule-suite.js";

testRule("undefined-static-member", {
  reports: {
    "a counter, from C++17": `
      // proof: link
      struct Counter { static int count; }; // expect
      int main() { return Counter::count; }`,
    "a member of a nested type, before C++17": `
      // std: c++11
      //--- pool.h
      namespace app {
      class Pool {
        struct Slot { int used; };
        static Slot* slots[4]; // expect
       public:
        static bool empty();
      };
      }
      //--- main.cpp
      #include "pool.h"
      namespace app {
      // Whether nothing is held.
      bool Pool::empty() { return !slots[0]; }
      }
      int main() { return !app::Pool::empty(); }`,
    "a member of a template": `
      // std: c++14
      template <class T, int N = 2>
      struct Cache {
        typedef T* Pointer;
        static Pointer last; // expect
      };
      int main() { return Cache<int>::last != nullptr; }`,
    "a definition that forgot the class": `
      // proof: link
      struct Counter { static int count; }; // expect
      static int count = 5;
      int main() { return Counter::count - 5; }`,
    "a constant, whose value only its author knows": `
      // fix: none
      struct Limits { static const double scale; }; // expect
      double scaled(double x) { return x * Limits::scale; }`,
  },
  accepts: {
    "a definition by macro": `
      #define DEFINE_COUNT(T) int T::count = 0
      struct Counter { static int count; };
      DEFINE_COUNT(Counter);
      int main() { return Counter::count; }`,
    "a macro from outside that is given the class": `
      struct Counter { static int count; };
      IMPLEMENT_COUNTER(Counter)
      int main() { return Counter::count; }`,
    "a definition that does not parse": `
      struct Counter { static int count; };
      int Counter::count = @VERSION@;
      int main() { return Counter::count; }`,
    "a definition in a file that the build generates": `
      //--- version.cpp.in
      int Counter::count = @VERSION@;
      //--- main.cpp
      struct Counter { static int count; };
      int main() { return Counter::count; }`,
    "a member that is only measured": `
      struct Counter { static int count; };
      int main() { return sizeof(Counter::count); }`,
    "a use in an inline function that nothing calls": `
      // proof: run
      struct Counter { static int count; static int get() { return count; } };
      int main() {}`,
    "a class whose code is in a library": `
      struct Device { static int open; void start(); };
      int main() { return Device::open; }`,
  },
});
