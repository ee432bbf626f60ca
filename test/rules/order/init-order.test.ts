import { expect, test } from "@jest/globals";
import { findingsOf, fixedFiles, projectOf } from "../../support/project.js";
import { testRule } from "../../support/rule-suite.js";

const SETTING = `
      //--- setting.h
      #pragma once
      struct Setting { explicit Setting(int v); int value; };
      extern Setting depth;
      //--- setting.cpp
      #include "setting.h"
      Setting::Setting(int v) : value(v) {}
      Setting depth(4);
      //--- main.cpp
      #include "setting.h"`;

const COMPUTED = `
      // std: c++11
      //--- limits.cpp
      static int kib(int count) { return count * 1024; }
      extern const int limit = kib(4);
      //--- main.cpp
      extern const int limit;
      int half = limit / 2; // expect
      int main() { return half - 2048; }`;

testRule("init-order", {
  reports: {
    "a read through a call into another file": `
      // proof: run
      //--- paths.cpp
      #include <string>
      std::string root = "/var/lib/a-long-enough-name";
      std::string home() { return root + "/home"; }
      //--- main.cpp
      #include <string>
      std::string home();
      std::string cacheDir = home() + "/cache"; // expect
      int main() { return cacheDir[1] != 'v'; }`,
    "a default member initializer behind an implicit constructor": `
      // proof: run${SETTING}
      struct Inner { int copy = depth.value; };
      struct Outer { Inner inner; };
      Outer outer; // expect
      int main() { return outer.inner.copy - 4; }`,
    "an overloaded operator": `${SETTING}
      int operator*(int factor, const Setting& s) { return factor * s.value; }
      int twice = 2 * depth; // expect
      int main() { return twice - 8; }`,
    "a lambda that a callee runs": `${SETTING}
      template <class F> int run(F f) { return f(); }
      int copy = run([] { return depth.value; }); // expect
      int main() { return copy - 4; }`,
    "a variable defined later in the same file": `
      int count();
      extern int late;
      int early = late + 1; // expect
      int late = count();
      int count() { return 2; }
      int main() { return early - 3; }`,
    "registrations through a macro, once": `
      // std: c++11
      //--- registry.h
      #pragma once
      #include <set>
      struct Registry { static std::set<int> ids; };
      #define REGISTER(id) static const bool registered##id = Registry::ids.insert(id).second
      //--- a.cpp
      #include "registry.h"
      REGISTER(1); // expect
      REGISTER(2);
      //--- main.cpp
      #include "registry.h"
      std::set<int> Registry::ids;
      int main() { return Registry::ids.size() != 2; }`,
    "a static member of a template, in the same file": `
      int seven() { return 7; }
      template <class T> struct Box { static int size; };
      template <class T> int Box<T>::size = seven();
      int copy = Box<char>::size; // expect
      int main() { return copy - 7; }`,
    "a zeroed variable that another file's initializer fills in": `
      // fix: none
      // proof: run
      //--- cpu.cpp
      int cores;
      static struct Probe { Probe() { cores = 8; } } probe;
      //--- main.cpp
      extern int cores;
      int workers = cores * 2; // expect
      int main() { return workers - 16; }`,
    "a use through a pointer that another file's initializer sets": `
      // fix: none
      //--- tally.cpp
      int* tally;
      static bool made = (tally = new int(0));
      //--- main.cpp
      extern int* tally;
      int ticket = ++*tally; // expect`,
    "a read through a reference that an earlier global keeps": `
      // proof: run${SETTING}
      struct View { View(Setting& s) : s(s) {} int get() const { return s.value; } Setting& s; };
      View view(depth);
      int copy = view.get(); // expect
      int main() { return copy - 4; }`,
    "a header's static, in the unit that a call leads to": `
      // proof: run
      //--- options.h
      int seven();
      const int fallback = seven();
      struct Options { Options(); int depth = fallback; };
      //--- options.cpp
      #include "options.h"
      int seven() { return 7; }
      Options::Options() {}
      //--- main.cpp
      #include "options.h"
      Options options; // expect
      int main() { return options.depth - 7; }`,
    "a template's static that registers itself": `${SETTING}
      template <class T> struct Plugin { static int slot; };
      template <class T> int Plugin<T>::slot = depth.value++; // expect
      int main() { return Plugin<char>::slot - 4; }`,
    "a template's static whose type is the argument": `
      struct Clock { Clock() : rate(60) {} int rate; };
      template <class T> struct Single { static T one; };
      template <class T> T Single<T>::one;
      int rate = Single<Clock>::one.rate; // expect
      int main() { return rate - 60; }`,
    "an array whose bound is implied": `
      // std: c++11
      //--- sizes.cpp
      int page();
      int sizes[] = {page(), 2 * page()};
      //--- main.cpp
      extern int sizes[];
      int page() { return 4; }
      int large = sizes[1]; // expect
      int main() { return large - 8; }`,
    "a target whose type is deduced": `
      //--- page.cpp
      int probe();
      static const auto page = probe();
      int pages(int bytes) { return bytes / page; }
      //--- main.cpp
      int probe() { return 4; }
      int pages(int);
      int count = pages(8); // expect
      int main() { return count - 2; }`,
    "a constant that a plain function computes": COMPUTED,
    "a constructor that could be constexpr": `
      // std: c++20
      struct Point { explicit Point(int x) : x(x) {} int x; };
      extern Point origin;
      int left = origin.x; // expect
      Point origin(3);
      int main() { return left - 3; }`,
    "a string flag of gflags": `
      // fix: none
      //--- flags.cpp
      DEFINE_string(root, "/", "");
      DEFINE_int32(depth, 3, "");
      //--- main.cpp
      DECLARE_string(root);
      DECLARE_int32(depth);
      int depth = FLAGS_depth;
      int length = FLAGS_root.size(); // expect`,
    "a target that an unevaluated operand also names, with no rewrite": `
      // fix: none${SETTING}
      int copy = depth.value; // expect
      char buffer[sizeof(depth)];`,
  },
  accepts: {
    "a target defined earlier in the same file": `
      int count();
      int first = count();
      int second = first + 1;`,
    "constant targets": `
      //--- values.cpp
      struct Point { constexpr Point(int x) : x(x) {} int x; };
      extern const int limit = 4 * 8;
      Point origin(limit);
      int table[] = {1, 2};
      //--- main.cpp
      struct Point { constexpr Point(int x) : x(x) {} int x; };
      extern const int limit;
      extern Point origin;
      extern int table[];
      int sum = limit + origin.x + table[1];`,
    "an address or a reference that is only kept": `${SETTING}
      struct Holder { Holder(Setting& s, Setting* p) : s(s), p(p) {} Setting& s; Setting* p; };
      Holder holder(depth, &depth);`,
    "a reference wrapper": `${SETTING}
      #include <functional>
      std::reference_wrapper<Setting> kept = std::ref(depth);`,
    "a path that an argument rules out": `${SETTING}
      struct Probe { Probe(bool deep = false) : n(deep ? depth.value : 0) {} int n; };
      template <bool Deep> int measure() { if constexpr (Deep) return depth.value; else return 0; }
      Probe first, second(false);
      int size = measure<false>();`,
    "a kept pointer that is pointed elsewhere": `${SETTING}
      Setting own(1);
      Setting* current = &depth;
      int copy = (current = &own, current->value);`,
    "a stored lambda": `${SETTING}
      #include <functional>
      std::function<int()> later = [] { return depth.value; };`,
    "an inline variable from an included header": `
      //--- name.h
      #include <string>
      inline std::string name = "app";
      //--- main.cpp
      #include "name.h"
      std::string title = name + "!";`,
    "a type from outside the repository": `
      //--- a.cpp
      vendor::Thing thing(1);
      //--- main.cpp
      extern vendor::Thing thing;
      int size = thing.size();`,
    "a virtual call that an override may take": `${SETTING}
      struct Base { virtual int get() { return depth.value; } };
      struct Derived : Base { int get() override { return 0; } };
      Base* make();
      int value = make()->get();`,
    "a pointer that is tested before use": `
      //--- log.cpp
      struct Log { int lines; };
      Log* logger = new Log();
      int lines() { return logger ? logger->lines : 0; }
      //--- main.cpp
      int lines();
      int atStart = lines();`,
    "namesakes in two programs": `
      //--- one.cpp
      int count();
      int shared = count();
      int main() {}
      //--- two.cpp
      extern int shared;
      int copy = shared;
      int main() {}`,
  },
});

test("a target that can be a constant becomes one", async () => {
  expect((await fixedFiles("init-order", projectOf(COMPUTED))).get("limits.cpp")).toBe(
    "static constexpr int kib(int count) { return count * 1024; }\nextern constexpr int limit = kib(4);\n",
  );
});

test("the trace is the chain of calls, and ends at the target", async () => {
  const [finding] = await findingsOf(
    "init-order",
    projectOf(`${SETTING}
      int direct() { return depth.value; }
      int roundabout() { return direct(); }
      int copy = roundabout() + direct();`),
  );
  expect(finding!.message).toBe("`copy` may be initialized before `depth`, which it reads");
  expect(finding!.trace).toEqual([
    { path: "main.cpp", line: 4, note: "initializing `copy` calls `direct()`" },
    { path: "main.cpp", line: 2, note: "`direct()` reads `depth`" },
    { path: "setting.cpp", line: 3, note: "`depth` is a `Setting`, built at start-up in another translation unit" },
  ]);
});
