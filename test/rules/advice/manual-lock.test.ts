import { testRule } from "../../support/rule-suite.js";

testRule("manual-lock", {
  reports: {
    "early returns, and a call that throws": `
      #include <mutex>
      std::mutex m;
      int total;
      void check(int n) { if (n < 0) throw n; }
      bool add(int n) {
        m.lock(); // expect
        if (n == 0) {
          m.unlock();
          return false;
        }
        total += n;
        m.unlock();
        return true;
      }
      void set(std::mutex* p, int n) {
        p->lock(); // expect
        check(n);
        total = n;
        p->unlock();
        add(1);
      }
      int main() {
        try { set(&m, -1); } catch (int) {}
        add(0);
        set(&m, 1);
        return total - 2;
      }`,
    "a POSIX mutex around an allocation": `
      // fix: none
      pthread_mutex_t m;
      std::vector<int> items;
      void add(int n) {
        pthread_mutex_lock(&m); // expect
        items.push_back(n);
        pthread_mutex_unlock(&m);
      }`,
    "a section that lets go of the lock for a while": `
      // fix: none
      std::mutex m;
      void run(bool& busy) {
        m.lock(); // expect
        while (busy) { m.unlock(); m.lock(); }
        if (busy) return;
        m.unlock();
      }`,
    "a mutex of any name, and a throw far down or in a recursion": `
      // fix: none
      struct Gate { std::atomic_flag shut; void lock() { while (shut.test_and_set()); } void unlock() { shut.clear(); } };
      void d(int n); void c(int n) { d(n); } void b(int n) { c(n); } void a(int n) /* not noexcept */ { b(n); }
      void d(int n) { if (n) a(n - 1); else throw n; }
      void run(Gate& gate) { gate.lock(); a(1); gate.unlock(); } // expect`,
  },
  accepts: {
    "code with no way out": `
      std::mutex m;
      int n;
      void bump() noexcept { delete new int; }
      void run() { m.lock(); ++n; bump(); auto f = [] { return 1; }; m.unlock(); }`,
    "what is caught": `
      std::mutex m;
      void run(std::vector<int>& v) { m.lock(); try { v.push_back(1); } catch (...) {} m.unlock(); }`,
    "an allocation in a project that does without exceptions": `
      ${Array.from({ length: 20 }, (_, index) => `//--- part${index}.cpp`).join("\n")}
      //--- main.cpp
      void add(std::mutex& m, std::vector<int>& v) { m.lock(); v.push_back(1); m.unlock(); }`,
    "a guard": `void run(std::unique_lock<std::mutex>& held, int n) { held.lock(); if (n) return; held.unlock(); }`,
    "an unlock before a lock": `void wait(std::mutex& m, std::vector<int>& v) { m.unlock(); v.push_back(1); m.lock(); }`,
    "a guard of the project's, and a class that is only named like a mutex": `
      struct HeldMutex { std::mutex& m; void lock() { m.lock(); } void unlock() { m.unlock(); } ~HeldMutex() { unlock(); } };
      struct NullMutex { void lock() {} void unlock() {} };
      void a(HeldMutex& held, int n) { held.lock(); if (n) return; held.unlock(); }
      void b(NullMutex& none, int n) { none.lock(); if (n) return; none.unlock(); }`,
  },
});
