import { testRule } from "../../support/rule-suite.js";

testRule("chained-comparison", {
  reports: {
    "ranges, in a template and in a lambda": `
      // proof: run
      template <class T> bool within(T low, T x, T high) { return low <= x <= high; } // expect
      struct Box { int side; int size() const { return side; } };
      bool falls(int a, int b, int c, int d) { return a > b > c > d; } // expect
      bool rises(int a, Box b, int c) { return a < b.size() < c; } // expect
      int main() {
        auto isDigit = [](char c) { return '0' <= c <= '9'; }; // expect
        return within(1, 50, 9) || isDigit('x') || !falls(9, 8, 7, 6) || rises(1, {9}, 5);
      }`,
    equalities: `
      bool same(long a, long b, long c) { return a == b == c; } // expect
      bool agree(bool a, bool b, bool c) { return a == b == c; } // expect
      int main() { return !same(5, 5, 5) || !agree(false, false, false); }`,
    "a middle operand with an effect": `
      // fix: none
      int next();
      bool small() { return 0 < next() < 10; } // expect`,
    "a macro of the project": `
      // fix: none
      #define BETWEEN(a, x, b) (a < x < b)
      bool small(int n) { return BETWEEN(0, n, 10); } // expect`,
  },
  accepts: {
    "tasks of an unknown type that an operator chains": `
      void run() { auto *a = make(), *b = make(), *c = make(); auto& flow = *a > b > c; flow.start(); }`,
    "truth values compared on purpose": `
      bool f(int a, int b, bool wanted, bool p, bool q) {
        return (a == b) == wanted && a == b == wanted && p != q != wanted && a < 0 == b < 0 && (a < b) < 1;
      }`,
    "template arguments": `
      template <int n> constexpr int limit = n;
      bool f() { constexpr int width = 2; return limit<width> > 1 && 1 + limit<3> > width && outside<width> > 1; }`,
    "operators made for chaining, and macros that decompose": `
      struct Chain { Chain operator<(int) const; Chain operator<=(int) const; };
      #define VERIFY(test) (Chain() <= test)
      void f(Chain chain, int a, int b) { chain < a < b; VERIFY(a < b); REQUIRE(a == b == 1); }`,
  },
});
