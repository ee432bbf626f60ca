import { testRule } from "../../support/rule-suite.js";

testRule("const-cast-write", {
  reports: {
    "globals, locals, elements and members": `
      // proof: run
      const int table[2] = {1, 2};
      struct Ticket { const int id; void renumber() { const_cast<int&>(id) = 2; } }; // expect
      void bump(int& n) { ++n; }
      int main() {
        const int limit = 1, *view = &limit;
        const_cast<int*>(table)[1] = 5; // expect
        static const long count = 0;
        *(long*)&count += 1; // expect
        const int step = 1;
        bump(const_cast<int&>(step)); // expect
        return table[1] + count + step + *view - 9;
      }`,
    "a constant that a caller passes": `
      struct Cache { int hits; int get() const { return ++const_cast<Cache*>(this)->hits; } }; // expect
      void zero(const int* p) { int* q = const_cast<int*>(p); *q = 0; } // expect
      static const Cache cache = {0};
      static const int level = 3;
      int main() { zero(&level); return cache.get() + level - 1; }`,
    "a constant expression": `
      // fix: none
      struct Limits { static constexpr int most = 4; };
      void f() { const int& most = Limits::most; const_cast<int&>(most) = 5; } // expect`,
    "a write behind many calls, and one caller among many": `
      // fix: none
      void e(int& n) { n = 0; } void d(int& n) { e(n); } void c(int& n) { d(n); } void b(int& n) { c(n); }
      void a(const int& n) { b(const_cast<int&>(n)); } // expect
      ${Array.from({ length: 15 }, (_, n) => `void f${n}(int n) { a(n); }`).join(" ")}
      constexpr int most = 1, table[] = {1};
      void g() { a(most); }
      void h() { *(int*)table = 2; } // expect`,
  },
  accepts: {
    "objects that are not const": `
      struct A { int* p; mutable int uses; int n; void touch() const { const_cast<A*>(this)->n = 1; } };
      int plain;
      const A fixed = {&plain, 0, 0};
      const int* const view = &plain;
      void f(const int& given, A a) {
        const_cast<int&>(given) = 1;
        *const_cast<int*>(view) = 1;
        *const_cast<A&>(fixed).p = 1;
        const_cast<A&>(fixed).uses++;
        a.touch();
      }`,
    "casts that are only read": `
      const char name[] = "a";
      const int limit = 1;
      int peek(int* p) { return *p; }
      int f() { legacy(const_cast<char*>(name)); int copy = const_cast<int&>(limit); copy++; return peek(const_cast<int*>(&limit)); }`,
    "a write that the arguments rule out": `
      void touch(int* p, bool writes) { if (writes) *p = 0; }
      const int limit = 1;
      void f() { touch(const_cast<int*>(&limit), false); }`,
    "an object behind a constant pointer, at the end of a long path": `
      struct Heap { int target; void aim() { target = 1; } };
      struct Page { Heap* const heap; const Heap* owner() const { return heap; } };
      struct List { Page** pages; Page* at(int i) { return pages[i]; } };
      struct State { List list; void f() { const Heap* heap = list.at(0)->owner(); const_cast<Heap*>(heap)->aim(); } };`,
  },
});
