import { expect, test } from "@jest/globals";
import { fixedFiles, projectOf } from "../../support/project.js";
import { testRule } from "../../support/rule-suite.js";

const GRID = `
      class Grid {
       public:
        Grid(int side) : side_(side + 1), cells(side_ * side_) {} // expect
        int cells;

       private:
        // With the border.
        int side_;
      };
      int main() { static Grid grid(2); return grid.cells - 9; }`;

testRule("member-init-order", {
  reports: {
    "a copy of a parameter": `
      // proof: run
      struct Span {
        Span(int n) : size(n), last(size - 1) {} // expect
        int last, size;
      };
      int main() { static Span span(3); return span.last - 2; }`,
    "a member of another access": GRID,
    "a read inside a method, out of line": `
      // proof: run
      //--- box.h
      struct Box {
        Box();
        int twice() const;
        int area;
        int side;
      };
      //--- main.cpp
      #include "box.h"
      int Box::twice() const { return side * 2; }
      Box::Box() : area(twice()), side(2) {} // expect
      int main() { static Box box; return box.area - 4; }`,
    "a reference that the member's constructor reads through": `
      struct Options { int depth = 4; };
      struct Engine { Engine(const Options& o) : depth(o.depth) {} int depth; };
      struct App {
        App() : engine(options) {} // expect
        Engine engine;
        using Settings = Options;
        Settings options;
      };
      int main() { static App app; return app.engine.depth - 4; }`,
    "the length of a new array": `
      struct Buffer {
        Buffer(int n) : size(n), data(new char[size]) {} // expect
        char* data;
        int size;
      };
      int main() { static Buffer buffer(2); return buffer.data[1] = 0; }`,
    "default initializers with no constructor": `
      struct Limits {
        int hard = soft * 2; // expect
        int soft = 8;
      };
      int main() { static Limits limits; return limits.hard - 16; }`,
    "an argument of a base": `
      struct Base { Base(int n) : n(n) {} int n; };
      struct Derived : Base {
        Derived(int count) : Base(count_), count_(count) {} // expect
        int count_;
      };
      int main() { static Derived d(3); return d.n - 3; }`,
    "a reference member that is not bound yet": `
      // fix: none
      struct Alias { Alias(int* p) : second(first), first(*p) {} int &second, &first; }; // expect`,
    "a copy of a member whose type is a parameter": `
      // fix: none
      template <class T> struct Two { Two() : a(b), b(1) {} T a, b; }; // expect
      Two<int> two;`,
    "a pointer handed to a library": `
      // fix: none
      struct Form { Form() : label(new QLabel(page)), page(new QWidget) {} QLabel* label; QWidget* page; }; // expect`,
    "a member that reads itself": `
      // fix: none
      struct Port { Port(int numbr) : number(number) {} int number; }; // expect`,
    "members that read each other": `
      // fix: none
      struct Loop {
        int a = b; // expect
        int b = a;
      };`,
  },
  latent: {
    "a read that only words an exception": `
      // fix: none
      struct Gauge {
        Gauge(int n) : level(checked(n)), limit(9) {} // expect
        int checked(int n) const { if (n < 0) throw limit; return n; }
        int level, limit;
      };`,
  },
  accepts: {
    "a list that is merely out of order": `
      struct Span { Span(int n) : last(size - 1), size(n) {} int size; int last; };`,
    "addresses and references that are only kept": `
      #include <array>
      #include <functional>
      struct View { View(int& r) : r(r) {} int& r; };
      struct Store {
        Store() : view(count), p(&count), q(raw), r(bytes.data()), s(&bytes[0]), w(count), x(std::ref(count)), count(0) {}
        View view; int* p; char* q; char* r; char* s; std::reference_wrapper<int> w, x;
        int count; char raw[4]; std::array<char, 4> bytes;
      };`,
    "another object's member": `
      struct Pair { Pair(const Pair& o) : a(o.b), b(o.a) {} int a; int b; };`,
    "a default that every constructor overrides": `
      struct Pair { Pair() : a(1) {} int a = b; int b = 2; };`,
    "a member that an earlier initializer fills in": `
      int open(int* error) { *error = 0; return 3; }
      struct File { File() : fd(open(&error)), ok(error == 0) {} int fd; bool ok; int error; };`,
    "a method that reads only earlier members": `
      struct Box { Box() : side(2), area(square()), late(0) { area += late; } int square() { return side * side; } int side, area, late; };`,
    "a number that unknown code may bind": `
      struct Meter { Meter() : gauge(level), level(0) {} vendor::Gauge gauge; int level; };`,
    "a delegating constructor": `
      struct Pair { Pair() : Pair(1) {} Pair(int n) : a(n), b(a) { a = b; } int a, b; };`,
  },
});

test("a moved declaration keeps its comment and its access", async () => {
  expect((await fixedFiles("member-init-order", projectOf(GRID))).get("main.cpp")).toContain(
    " private:\n  // With the border.\n  int side_;\n public:\n  int cells;\n",
  );
});
