import { testRule } from "../../support/rule-suite.js";

testRule("prefer-deleted-function", {
  reports: {
    "both operations, as one finding": `
      // std: c++11
      class File {
      public:
        File() {}
      private:
        File(const File&); // expect
        void operator=(const File&);
      };
      int main() { File file; }`,
    "a macro, once for all its classes": `
      // fix: none
      #define NO_COPY(T) T(const T&); T& operator=(const T&)
      class A { NO_COPY(A); }; // expect
      class B { NO_COPY(B); };`,
  },
  accepts: {
    "C++03": `
      // std: c++03
      class File { File(const File&); };`,
    "deleted, defaulted or defined": `
      class A { A(const A&) = delete; A& operator=(const A&) = default; };
      class B { B(const B&); };
      B::B(const B&) {}`,
    "a class from a library": `class Handle { Handle(const Handle&); public: void open(); };`,
    "a fallback for old compilers": `
      class A {
      #ifndef HAS_DELETE
        A(const A&);
      #endif
      };`,
  },
});
