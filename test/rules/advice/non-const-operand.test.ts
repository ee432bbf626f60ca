import { testRule } from "../../support/rule-suite.js";

testRule("non-const-operand", {
  reports: {
    "both operators": `
      struct Out { int sum = 0; };
      struct Point {
        int x = 1;
        int get() const { return x; }
        Point& operator=(Point& other);
        friend Out& operator<<(Out& out, Point& p) { out.sum += p.get(); return out; } // expect
      };
      Point& Point::operator=(Point& other) { // expect
        if (this != &other) x = other.x;
        return *this;
      }
      int main() { const Point a; Point b; b = a; Out out; out << Point(); return out.sum - 1; }`,
    "a stream insertion": `
      #include <ostream>
      struct Tag { std::string name; };
      std::ostream& operator<<(std::ostream& out, Tag& tag) { return out << tag.name << tag.name.size(); } // expect
      int main() {}`,
  },
  accepts: {
    "sources that change": `
      struct A { int* p; A& operator=(A& o) { p = o.p; o.p = nullptr; return *this; } };
      struct B { int n; B& operator=(B& o) { std::swap(n, o.n); return *this; } };
      struct C { std::string s; C& operator=(C& o) { s = std::move(o.s); return *this; } };
      struct D { std::mutex m; D& operator=(D& o) { std::lock_guard<std::mutex> g(o.m); return *this; } };
      struct E { E* peer; E& operator=(E& o) { peer = &o; return *this; } };
      struct F { F& operator=(F& o) { fromALibrary(o); return *this; } };`,
    "uses that need a mutable object": `
      struct A { int n; int get() { return n; } };
      std::ostream& operator<<(std::ostream& out, A& a) { return out << a.get(); }
      struct B { std::map<int, int> m; };
      std::ostream& operator<<(std::ostream& out, B& b) { return out << b.m[0]; }`,
    "an overload for const beside it": `struct A { A& operator=(A&) { return *this; } A& operator=(const A&); };`,
  },
});
