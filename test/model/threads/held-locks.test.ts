import { describe, expect, test } from "@jest/globals";
import { holdsLock, locksAt } from "../../../src/model/threads/held-locks.js";
import { wrongAnswers } from "./marks.js";

const GUARD = "std::lock_guard<std::mutex>";
const isKnownToHold: typeof holdsLock = (program, write) => locksAt(program, write).some(({ isGuess }) => !isGuess);

describe("a lock is held", () => {
  test.each(
    Object.entries({
      "while a guard lives": `void f() { no = 1; { ${GUARD} g(m); yes = 1; } no = 2; }`,
      "from lock to unlock": "void f() { m.lock(); yes = 1; other.unlock(); yes = 2; m.unlock(); no = 1; }",
      "past an early return that unlocks":
        "void f(bool b) { m.lock(); if (b) { m.unlock(); no = 1; return; } yes = 1; }",
      "past a handler that unlocks": "void f() { m.lock(); try { g(); } catch (...) { m.unlock(); throw; } yes = 1; }",
      "after a branch that takes it, and not in the other": "void f(bool b) { if (b) m.lock(); else no = 1; yes = 1; }",
      "not after a branch that takes it and returns": "void f(bool b) { if (b) { m.lock(); return; } no = 1; }",
      "after a loop that takes it and breaks": "void f() { for (;;) { if (g()) { m.lock(); break; } } yes = 1; }",
      "only once a deferred guard locks": `
        void f() { { std::unique_lock<std::mutex> g(m, std::defer_lock); no = 1; g.lock(); yes = 1; } no = 2; }`,
      "until a guard is unlocked": "void f() { std::unique_lock<std::mutex> g(m); yes = 1; g.unlock(); no = 1; }",
      "as long as the guard that adopts it": `void f() { m.lock(); { ${GUARD} g(m, std::adopt_lock); yes = 1; } no = 1; }`,
      "by a temporary guard only for its statement": `void f() { ${GUARD}{m}; no = 1; }`,
      "by a guard that is kept": `
        void f() { std::optional<${GUARD}> g; no = 1; g.emplace(m); yes = 1; }
        void g() { std::unique_lock<std::mutex> g; no = 1; g = std::unique_lock<std::mutex>(m); yes = 1; }
        void h() { { auto g = std::make_unique<${GUARD}>(m); yes = 1; } no = 1; }`,
      "by a guard that a function returns": `
        struct A { A() { m.lock(); } ~A() { m.unlock(); } };
        A a() { return A(); }
        auto b() { std::unique_lock<std::mutex> g(m); return g; }
        std::unique_lock<std::mutex> c();
        void f() { { auto g = a(); yes = 1; } { auto g = b(); yes = 2; } { auto g = c(); yes = 3; } no = 1; }`,
      "by a class whose constructor takes it, through any number of calls": `
        struct M { void a() { b(); } void b() { c(); } void c() { d(); } void d() { pthread_mutex_lock(&p); }
          void z() { pthread_mutex_unlock(&p); } pthread_mutex_t p; } door;
        template <class T> struct Visit { Visit(T* t) : t(t) { t->a(); } ~Visit() { t->z(); } T* t; };
        void inner() { Visit<M> v(&door); yes = 1; }
        void f() { inner(); no = 1; door.a(); yes = 2; door.z(); no = 2; }`,
      "by a class that has a guard as a member or a base": `
        struct A { A() : g(m) {} ${GUARD} g; };
        struct B : ${GUARD} { B() : ${GUARD}(m) {} };
        void f() { { A a; yes = 1; } { B b; yes = 2; } no = 1; }`,
      "not by names alone": `
        struct LockGuard { LockGuard(int n) : n(n) {} ~LockGuard() { std::puts("x"); } int n; };
        struct Mutex { void lock() { shut = true; } void unlock() { shut = false; } bool shut; } mutex;
        void lock_gate() {}
        void f() { LockGuard lock(1); lock_gate(); mutex.lock(); no = 1; mutex.unlock(); }`,
      "not after a call that locks and unlocks": `
        void a(bool b) { if (b) m.lock(); g(); if (b) m.unlock(); }
        int b(bool b) { m.lock(); if (b) { m.unlock(); return 1; } else { m.unlock(); return 2; } }
        struct C { C() { ${GUARD} g(m); } ~C() {} };
        void f() { a(true); b(true); C c; no = 1; }`,
      "past the end of a temporary guard on another mutex": `
        struct A { A(std::mutex& x) : x(x) { x.lock(); } ~A() { x.unlock(); } void go(); std::mutex& x; };
        void f() { A(other).go(); no = 1; m.lock(); A(other).go(); yes = 1; m.unlock(); }`,
      "past a call that changes an atomic": `
        struct R { std::atomic<int> n; }; R* make(); void keep(R* r) { ++r->n; }
        void f() { m.lock(); keep(make()); yes = 1; m.unlock(); }`,
      "after a call that sometimes locks, only if it is then unlocked": `
        bool threaded; void take() { if (threaded) m.lock(); } void give() { if (threaded) m.unlock(); }
        void f() { take(); yes = 1; give(); } void g() { take(); no = 1; }`,
      "still after a call that locks and unlocks it again": `
        std::recursive_mutex r; void take() { r.lock(); } void give() { r.unlock(); } void both() { take(); give(); }
        void f() { take(); both(); yes = 1; give(); no = 1; }`,
      "where locking and logging call each other": `
        void say(); void take() { if (g()) say(); m.lock(); } void give() { m.unlock(); if (g()) say(); }
        void say() { take(); yes = 1; give(); }
        void f() { say(); no = 1; take(); yes = 2; give(); no = 2; }`,
      "not while a guard in reverse lives": `
        struct Pause { Pause(std::mutex& x) : x(x) { x.unlock(); } ~Pause() { x.lock(); } std::mutex& x; };
        void f() { m.lock(); { Pause p(m); no = 1; } yes = 1; m.unlock(); }`,
      "by a spin lock": `
        std::atomic_flag flag; volatile int word;
        void f() { while (flag.test_and_set()) {} yes = 1; flag.clear(); no = 1; }
        void g() { while (__sync_lock_test_and_set(&word, 1)) {} yes = 1; word = 0; no = 1; }`,
      "by a ticket lock": `
        struct Queue { void in() { int n = next++; while (now.load() != n) {} } void out() { ++now; } std::atomic<int> next, now; } q;
        void f() { q.in(); yes = 1; q.out(); no = 1; }`,
      "by a semaphore made of a condition variable": `
        struct S { void p() { std::unique_lock<std::mutex> g(m); while (!n) c.wait(g); --n; }
          void v() { ${GUARD} g(m); ++n; c.notify_one(); } std::condition_variable c; int n; } s;
        void f() { s.p(); yes = 1; s.v(); no = 1; }`,
      "not after a wait or a swap that nothing gives back": `
        std::atomic<bool> go; std::atomic<int> most;
        void raise(int n) { int old = most; while (!most.compare_exchange_weak(old, n)) {} }
        void f() { while (!go) {} raise(1); no = 1; }
        void g() { while (!go) { no = 2; go = true; } }`,
      "not on a mutex of the call's own": `void f() { std::mutex own; ${GUARD} g(own); no = 1; }`,
      "not by a weak pointer":
        "void f(std::weak_ptr<int> w, Unknown u) { auto s = w.lock(); u.lock(); use(s); no = 1; }",
    }),
  )("%s", async (_, code) => {
    expect(await wrongAnswers(code, isKnownToHold)).toEqual([]);
  });

  test("not against other readers by a shared lock", async () => {
    const code = `std::shared_mutex s; void f() { s.lock_shared(); no = 1; s.unlock_shared(); s.lock(); yes = 1; }`;
    expect(await wrongAnswers(code, holdsLock)).toEqual([]);
  });
});

describe("in code that we cannot see", () => {
  test("an object that nothing uses may be a guard, whatever it is called", async () => {
    const code = `
      struct Wrapped { Wrapped() { os_a(handle); } ~Wrapped() { os_b(handle); } static OsHandle handle; };
      void f() { { Vendor v(m); yes = 1; } { Wrapped w; yes = 2; } { Vendor v(m); v.go(); no = 1; } }`;
    expect(await wrongAnswers(code, isKnownToHold)).toEqual([]);
  });

  test.each([
    "void f() { xSemaphoreTake(h); yes = 1; xSemaphoreGive(h); no = 1; }",
    "void f() { VendorLocker v(m); use(v); yes = 1; }",
    "struct M { void lock() { os_a(h); } void unlock() { os_b(h); } OsHandle h; } x; void f() { x.lock(); yes = 1; x.unlock(); no = 1; }",
  ])("a name gives a lock that is only a guess: %s", async (code) => {
    expect(await wrongAnswers(code, holdsLock)).toEqual([]);
    expect(await wrongAnswers(code.replace("yes", "no"), isKnownToHold)).toEqual([]);
  });

  test("an empty mutex that an #if chooses stands in for those of other builds", async () => {
    const code = `
      struct A { void lock() {} void unlock() {} }; struct B { void lock() {} void unlock() {} } b;
      #if !defined(HAS_THREADS)
      typedef A Mutex;
      #endif
      Mutex a;
      void f() { a.lock(); yes = 1; a.unlock(); b.lock(); no = 1; b.unlock(); }`;
    expect(await wrongAnswers(code, holdsLock)).toEqual([]);
  });

  test("a name never ends a lock that we saw taken", async () => {
    expect(await wrongAnswers("void f() { m.lock(); os_unlock(&m); yes = 1; }", holdsLock)).toEqual([]);
  });
});
