import { expect, test } from "@jest/globals";
import { programOf, projectOf } from "../support/project.js";
import { calledLines, lineOf, routineNamed } from "../support/routines.js";

/** In each fixture `probe` calls the functions on the marked lines, and no others. */
const FIXTURES = {
  "the namespace of a base, of a pointee and of a template argument": `
    namespace lib {
      struct Base {};
      void f(Base&) {} // expect
      void g(Base*) {} // expect
      template <class T> void h(T) {} // expect
    }
    struct Mine : lib::Base {};
    template <class T> struct Box {};
    void probe(Mine mine, Box<lib::Base> box) { f(mine); g(&mine); h(box); }`,
  "overloads that a directive adds to the namespace's own": `
    namespace lib { void f(double) {} } // expect
    using namespace lib;
    void f(int) {}
    void probe() { f(1.5); }`,
  "namespaces that nominate one another": `
    namespace a { void f() {} } // expect
    namespace c { void g() {} } // expect
    namespace b { using namespace a; }
    namespace a { using namespace b; using namespace c; }
    void probe() { a::g(); b::f(); b::g(); }`,
  "a directive whose target an earlier header brings in": `
    //--- z.h
    namespace outer::inner { inline void f() {} } // expect
    using namespace outer;
    //--- a.cpp
    #include "z.h"
    using namespace inner;
    void probe() { f(); }`,
  "a directive that names an alias": `
    namespace outer::inner { void f() {} } // expect
    namespace in = outer::inner;
    using namespace in;
    void probe() { f(); }`,
  "a base that has the name of a member": `
    struct Part { void f() {} }; // expect
    struct Whole : Part { struct Part; };
    void probe(Whole whole) { whole.f(); }`,
  "the class in the header that the default build picks": `
    //--- windows.h
    struct Native { void open() {} };
    //--- posix.h
    struct Native { void open() {} }; // expect
    //--- main.cpp
    #ifdef _WIN32
    #include "windows.h"
    #else
    #include "posix.h"
    #endif
    void probe(Native native) { native.open(); }`,
  "the overload in the caller's own arm": `
    #ifdef _WIN32
    void f(int) {} // expect
    void probe() { f(1); }
    #else
    void f(long) {}
    #endif`,
  "the class that a build with threads picks": `
    struct Idle { void wake() {} };
    struct Signal { void wake() {} }; // expect
    #ifdef _REENTRANT
    typedef Signal Event;
    #else
    typedef Idle Event;
    #endif
    void probe(Event event) { event.wake(); }`,
  "the overload in the arm of the default build": `
    #ifdef _WIN32
    void f(int) {}
    #else
    void f(long) {} // expect
    #endif
    void probe() { f(1); }`,
  "a member that differs from a member template by its head alone": `
    template <class T> struct Ptr {
      void take(const Ptr&) {} // expect
      template <class U> void take(const Ptr<U>&) {}
    };
    void probe(Ptr<int> ptr) { ptr.take(ptr); }`,
  "a member behind a long line of bases": `
    struct C0 { void f() {} }; // expect
    ${Array.from({ length: 60 }, (_, index) => `struct C${index + 1} : C${index} {};`).join(" ")}
    void probe(C60 last) { last.f(); }`,
  "nothing in classes that derive from one another": `
    struct B;
    struct A : B {};
    struct B : A {};
    void probe(A a) { a.f(); }`,
};

test.each(Object.entries(FIXTURES))("lookup finds %s", async (_, fixture) => {
  expect(await calledLines(fixture)).toEqual(projectOf(fixture).marks);
});

test("an instance of a template finds an overload that is declared after it", async () => {
  const program = await programOf(`
    template <class T> void put(T&) {}
    template <class T> void write(T& out) { put(out); }
    struct File {};
    void put(File&) {}
    void probe(File file) { write(file); }`);
  const [write] = routineNamed(program, "probe").eventsOf("call");
  expect(write!.callee!.eventsOf("call").map(({ callee }) => lineOf(callee!.location))).toEqual(["main.cpp:4"]);
});
