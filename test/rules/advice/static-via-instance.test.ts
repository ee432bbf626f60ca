import { testRule } from "../../support/rule-suite.js";

testRule("static-via-instance", {
  reports: {
    "data and functions": `
      namespace app {
      struct Job { static int count; static int limit() { return 0; } };
      int Job::count;
      }
      int main() {
        app::Job job, *p = &job;
        job.count = 0; // expect
        return p->limit() + p->count; // expect
      }`,
    "a name that other classes have too, through a field": `
      struct Codec { static int size() { return 0; } };
      struct Frame { int size() { return 0; } };
      struct Writer {
        Codec codec;
        int total(Frame frame) { return frame.size() + codec.size(); } // expect
      };
      int main() { return Writer().total(Frame()); }`,
    "an object with side effects": `
      // fix: none
      struct Job { static int limit; };
      Job next();
      int main() { return next().limit; } // expect`,
    "a name that other classes have too, on the result of a call": `
      // fix: none
      struct Fixed { static int size() { return 4; } };
      struct Grown { int size() const { return 0; } };
      Fixed make();
      int f(Grown grown) { return grown.size() + make() /* any */ .size(); } // expect`,
  },
  accepts: {
    "other members of that name": `
      struct A { static int size(); static int get(int); int get(); };
      struct B { int size(); };
      int f(A a, B b) { return A::size() + b.size() + a.get(); }`,
    "generic code": `
      struct A { static int size(); };
      template <class T> int f(T t) { return t.size(); }
      int main() { return f(A()); }`,
  },
});
