import { testRule } from "../../support/rule-suite.js";

const GUARD = `
      int held;
      struct Mutex {};
      struct Clock {};
      template <class M> struct Lock {
        Lock() {}
        explicit Lock(M&) { ++held; }
      };
      struct Timer { Timer() { ++held; } Timer(Clock) { ++held; } };`;

testRule("declaration-not-call", {
  reports: {
    "each form": `
      // proof: run${GUARD}
      using Guard = Lock<Mutex>;
      struct Store {
        Mutex mutex;
        void put() { Lock<Mutex>(mutex); } // expect
        void get() { Guard (mutex); } // expect
      };
      int main() {
        Timer whole(); // expect
        Timer part(Clock()); // expect
        Store().put();
        Store().get();
        return held - 4;
      }`,
    "a lock of the library": `
      // fix: none
      #define LOCKED(m) std::unique_lock<std::mutex>(m)
      std::mutex mutex;
      void f() { LOCKED(mutex); } // expect`,
    "a number": `
      // proof: compile
      int main() {
        int total(); // expect
        total += 1;
        return total - 1;
      }`,
  },
  accepts: {
    "real functions": `${GUARD}
      Timer started();
      Clock now();
      void f() { Timer started(); extern Timer other(); Timer third(void); int getpid(); Timer made(); made(); Timer t(now()); }`,
    "an argument that only looks like a parameter": `${GUARD}
      void f() { Timer timer(convert<Clock>((Lock<Mutex>(Mutex())))); }`,
    "calls and temporaries": `${GUARD}
      struct Store { Mutex mutex; void Timer(int); void f(int n) { Timer(n); Lock<Mutex>(this->mutex); Lock<Mutex> lock(mutex); } };`,
  },
});
