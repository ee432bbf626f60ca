import { testRule } from "../../support/rule-suite.js";

const RELEASE = `
      void release(int* p) { delete p; p = nullptr; }`;

testRule("ineffective-assignment", {
  reports: {
    "members of each kind": `
      // proof: run
      struct Base { int width = 0; static int scale; static void setScale(int scale) { scale = scale; } }; // expect
      int Base::scale;
      template <class T> struct Box : Base {
        Box(T height) { height = height; } // expect
        void resize(int width);
        T height = 0;
      };
      template <class T> void Box<T>::resize(int width) { width = width; } // expect
      int main() { Box<int> box(2); box.resize(3); Base::setScale(4); return box.height * box.width * Base::scale - 24; }`,
    "a pointer that the caller tests": `
      // proof: run${RELEASE} // expect
      int main() { int* p = new int; release(p); if (p) delete p; }`,
    "a member that another method reads": `
      template <class T> void drop(T *p) { if (p) { delete[] p; p = 0; } } // expect
      struct Cache {
        int* data = new int[2];
        bool isLoaded() const { return data != nullptr; }
        bool evict() { drop(data); return isLoaded(); }
      };
      int main() { return Cache().evict(); }`,
  },
  accepts: {
    "assignments that hide no member": `
      #define UNUSED(x) x = x
      struct A { int n; void f(int n) { this->n = n; } void g(int n) { UNUSED(n); } void h(int m) { m = m; } };`,
    "a reference": `
      using Ref = int*&;
      void release(Ref p) { delete p; p = nullptr; }
      bool f(int* p) { release(p); return p; }`,
    "callers that are done with their pointer": `${RELEASE}
      void a(int* p) { release(p); }
      int b(int* p) { release(p); p = new int(1); return *p; }
      int c(int* p, bool done) { if (done) { release(p); return 0; } return *p; }`,
  },
});
