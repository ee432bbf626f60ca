import { expect, test } from "@jest/globals";
import { findingsOf, projectOf } from "../../support/project.js";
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
