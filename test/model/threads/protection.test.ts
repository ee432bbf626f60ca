import { describe, expect, test } from "@jest/globals";
import { runsOnMainThread } from "../../../src/model/threads/main-thread.js";
import { isSerialized } from "../../../src/model/threads/protection.js";
import { wrongAnswers } from "./marks.js";

const LOCK = "std::lock_guard<std::mutex> g(m);";

/** `c0` writes, and each further function calls the one before it. */
const chain = (name: string) =>
  `void c0() { ${name} = 1; } ${Array.from({ length: 40 }, (_, n) => `void c${n + 1}() { c${n}(); }`).join(" ")}`;

describe("one thread at a time gets to a write", () => {
  test.each(
    Object.entries({
      "if every caller locks": `void a() { yes = 1; } void b() { no = 1; } void f() { ${LOCK} a(); b(); } void g() { b(); }`,
      "if a caller far up locks": `${chain("yes")} void f() { ${LOCK} c40(); }`,
      "not if no caller far up does": chain("no"),
      "if the lock is above a cycle of calls": `void b(); void a() { yes = 1; b(); } void b() { a(); } void f() { ${LOCK} a(); }`,
      "not if the cycle has an open door": `
        void b(); void a() { no = 1; b(); } void b() { a(); no = 2; } void f() { ${LOCK} a(); } void g() { b(); }`,
      "not if nothing enters the cycle": "void b(); void a() { no = 1; b(); } void b() { a(); }",
      "in a constructor that the library runs under a lock": `
        struct A { A(int) { yes = 1; } }; struct B { B(int) { yes = 2; } }; struct C { C() { no = 1; } };
        std::vector<B> all;
        template <class T> auto build() { return std::make_shared<T>(1); }
        template <class T> auto make() { ${LOCK} return build<T>(); }
        void f() { make<A>(); std::make_unique<C>(); } void g() { ${LOCK} all.emplace_back(1); }`,
      "in the constructor of a base or a member": `
        struct A { A() { yes = 1; } }; struct B : A {};
        struct C { C() { yes = 2; } }; struct D { C c; };
        void f() { ${LOCK} B b; } void g() { ${LOCK} new D; }`,
      "in a method that only a template calls": `
        struct A { static void run() { yes = 1; } };
        template <class T> void locked() { ${LOCK} T::run(); } void f() { locked<A>(); }`,
      "in an operator that is used under a lock": `struct A { void operator()() { yes = 1; } }; void f() { ${LOCK} A a; a(); }`,
      "in an override that its base calls under a lock": `
        struct A { void run() { ${LOCK} step(); } virtual void step() = 0; };
        struct B : A { void step() override { yes = 1; } };`,
      "in code that a helper runs under a lock, whatever the helper is called": `
        template <class F> void a(F f) { ${LOCK} f(); } template <class F> void b(F f) { a(f); }
        template <class F> void with_lock(F f) { f(); }
        void named() { yes = 2; }
        void f() { b([] { yes = 1; }); a(named); with_lock([] { no = 1; }); }`,
      "in code that runs once": `
        std::once_flag once; int a() { return yes = 1; }
        void f() { static int n = a(); std::call_once(once, [] { yes = 2; }); vendor_once([] { yes = 3; }); }`,
      "behind an atomic ticket": `
        std::atomic<int> n; std::atomic<bool> won; int plain;
        struct Count { int operator++() { return ++value; } std::atomic<int> value; } count;
        void a() { if (++n == 1) yes = 1; }
        void b() { if (n.fetch_add(1) > 0) return; yes = 1; }
        void c() { const int mine = n++; if (!mine) yes = 1; }
        void d() { if (++count == 1) yes = 1; }
        void e() { yes = 1; } void f() { if (!won.exchange(true)) e(); }
        void g() { if (__sync_fetch_and_add(&plain, 1) == 0) yes = 1; }`,
      "not behind a test that several pass": `
        std::atomic<int> n; int plain; bool won;
        void f() { if (++n <= 4) no = 1; if (n++ % 2) no = 2; if (n == 1) no = 3; if (++plain == 1) no = 4; }
        void g() { if (!std::exchange(won, true)) no = 1; }`,
    }),
  )("%s", async (_, code) => {
    expect(await wrongAnswers(code, isSerialized)).toEqual([]);
  });
});

describe("only the main thread runs", () => {
  test.each(
    Object.entries({
      "what main calls, however far down": `${chain("yes")} int main() { c40(); }`,
      "a cycle that only main enters": "void b(); void a() { yes = 1; b(); } void b() { a(); } int main() { b(); }",
      "no function that a thread runs too": "void a() { no = 1; } int main() { a(); std::thread(a).join(); }",
      "the methods of a widget, and its slots": `
        struct A : QDialog { void f() { yes = 1; connect(this, s, [] { yes = 2; }); } };`,
      "no class of the repository that is named like a widget": `
        struct QuoteBox {}; struct A { QuoteBox* box; void f() { no = 1; } };`,
    }),
  )("%s", async (_, code) => {
    expect(await wrongAnswers(code, (program, { routine }) => runsOnMainThread(program, routine))).toEqual([]);
  });
});
