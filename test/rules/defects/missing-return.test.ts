import { testRule } from "../../support/rule-suite.js";

testRule("missing-return", {
  reports: {
    "a dropped call, an assignment operator and a built result": `
      // std: c++11
      struct Box {
        int size;
        Box& operator=(const Box& other) { size = other.size; } // expect
      };
      int depth(int n) {
        if (n == 0) return 7;
        depth(n - 1);
      } // expect
      int sum(int n) {
        int total = 0;
        while (n) total += n--; // Counts down.
      } // expect
      int main() { Box a{1}, b{2}; return (a = b).size + depth(2) + sum(2) - 12; }`,
    "paths of each kind": `
      // fix: none
      enum class Suit { Clubs, Hearts, Spades };
      void note(int) {}
      int find(int* at, int n) { for (int i = 0; i < n; ++i) if (at[i]) return i; } // expect
      int rank(Suit s) { switch (s) { case Suit::Clubs: return 1; case Suit::Hearts: return 2; } } // expect
      int digit(int n) { switch (n) { case 0: return 1; default: break; } } // expect
      int poll(int n) { while (true) { if (n > 9) break; if (n++ == 3) return n; } } // expect
      bool safe(int n) { try { return n > 0; } catch (...) { note(n); } } // expect
      int sign(int n) { if (n < 0) return -1; else if (n > 0) return 1; } // expect
      template <class T> T pick(T a, bool b) { if (b) return a; } // expect
      template <class T> T next(T a) { a += 1; } // expect
      auto positive = [](int n) { if (n > 0) return true; }; // expect
      bool use(int* at) { return find(at, 2) < 0 && rank(Suit::Spades) && pick(1, false) && next(1); }`,
    "names and comments that only sound like an end": `
      // fix: none
      enum Edit { Insert, Append };
      struct Job { void exit() {} int run(int n) { if (n) return n; exit(); } }; // expect
      void unreachable_host() {}
      void check(int) {}
      bool kReady;
      int a(int n) { if (n) return n; unreachable_host(); } // expect
      int b(int n) { if (n) return n; check(0); } // expect
      int c(int n) { if (n) return n; /* not reached */ } // expect
      int d(int n) { if (n) return n; puts("unreachable"); } // expect
      int e(Edit edit) { switch (edit) { case Insert: return 1; } } // expect
      int f() { while (kReady) return 1; } // expect
      bool use() { return e(Append) && f() == 0; }`,
    "an assertion that closes another path, or is true": `
      // fix: none
      int a(int n) { if (n > 1) return n; if (n < 0) assert(false); } // expect
      int b(int n) { if (n) return n; static_assert(sizeof n > 1, ""); } // expect`,
    "a last call that returns after a long chain of calls, or a recursion": `
      // fix: none
      void e() {} void d() { e(); } void c() { d(); } void b() { c(); } void a() { b(); }
      void odd(int n);
      void even(int n) { if (n) odd(n - 1); }
      void odd(int n) { even(n - 1); }
      int f(int n) { if (n) return n; a(); } // expect
      int g(int n) { if (n) return n; odd(n); } // expect`,
  },
  accepts: {
    "a function whose name a macro pastes together": `
      static void BOOST_PP_CAT(test_, open)() { run(); }
      static void PASTE(test_, close)() { run(); }`,
    "a branch that is misread, because we picked a macro's other definition": `
      #ifdef QUIET
      #define REQUIRE(test) {}
      #endif
      #ifndef QUIET
      #define REQUIRE(test) static_cast<void>(test)
      #endif
      int advance(int* at, int steps) {
        if (!at) REQUIRE(steps == 0)
        if (steps) return *at; else return 0;
      }`,
    "a template that only refuses to be used": `
      template <class T> T swapped(T) { static_assert(sizeof(T) == 0, "not for this type"); }`,
    "ends that are not reached": `
      enum Suit { Clubs, Hearts, Best = Hearts, SuitCount };
      int rank(Suit s) { switch (s) { case Clubs: return 1; case Hearts: return 2; } }
      int bit(bool b) { switch (b) { case true: return 1; case false: return 0; } }
      int spin(int n) { for (;;) { switch (n++) { case 1: break; case 9: return n; } } }
      int once(int n) { do { return n; } while (0); }
      int retry(int n) { again: if (n++ > 3) return n; goto again; }
      int sign(int n) { if (n < 0) return -1; if (n == 0) return 0; if (n > 0) return 1; }
      int flag(bool b) { if (b) return 1; else if (!b) return 0; }
      template <class T> int size() { if constexpr (sizeof(T) == 1) return 1; else static_assert(sizeof(T) == 1); }
      int main() {}`,
    "calls and macros that may not return": `
      [[noreturn]] void die();
      struct Parser { void fail() { throw 1; } int next(int n) { if (n) return n; fail(); } };
      #define NEVER() ((void)0)
      int a(int n) { if (n) return n; die(); }
      int b(int n) { if (n) return n; std::abort(); }
      int c(int n) { if (n) return n; LOG(FATAL) << n; }
      int d(int n) { switch (n) { case 1: return n; default: PANIC("no"); break; } }
      int e(int n) { if (n) return n; NEVER(); }
      int f(int n) { if (n) return n; errx(1, "no"); }
      int g(Outside o) { switch (o) { case Outside::A: return 1; } }`,
    "functions that need no result": `
      // std: c++20
      typedef void Nothing;
      Nothing a() {}
      VOID b() {}
      template <class T> std::enable_if_t<sizeof(T) == 1> c(T) {}
      auto d(int n) { if (n) return a(); }
      struct Task { Task& operator=(const Task&) = default; };
      Task e() { co_await 1; }`,
    "a static_assert that a macro writes": `
      #define REJECT(T) static_assert(sizeof(T) == 0, "no")
      #define NOT_FOR(T) REJECT(T);
      template <class T> struct Cell {
        T take() { REJECT(T); }
        int peek() { NOT_FOR(T) }
        int poke() { NOT_FOR(T) T unused; }
        int pick(bool b) { if (b) return 1; else { REJECT(T); } }
      };`,
    "macros that expand to nothing in this build": `
      #define DEAD_END()
      #define DEBUG_ASSERT(x)
      int a(int n) { switch (n) { case 1: return n; default: DEAD_END(); } }
      int b(int n) { if (n) return n; else DEAD_END(); }
      int c(int n) { if (n) return n; DEBUG_ASSERT(false); ++n; }
      int d(int n) { if (n) return n; assert(!"no"); ++n; }`,
    "functions whose bodies show that they fail": `
      void e() { throw 1; } void d() { e(); } void c() { d(); } void b() { c(); } void a() { b(); }
      void insist(bool holds) { if (holds) return; a(); }
      int f(int n) { if (n) return n; a(); ++n; }
      int g(int n) { if (n) return n; insist(false); }`,
    "a loop on a constant": `const bool always = true; int f(int n) { while (always) if (++n) return n; }`,
  },
});
