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
    "an object with side effects": `
      // fix: none
      struct Job { static int count; };
      Job next();
      int main() { return next().count; } // expect`,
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
