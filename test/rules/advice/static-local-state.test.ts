import { testRule } from "../../support/rule-suite.js";

testRule("static-local-state", {
  reports: {
    "state that all objects share": `
      // fix: none
      struct Sensor {
        int delta(int now) {
          static int last = 0; // expect
          int change = now - last;
          last = now;
          return change;
        }
      };`,
    "a scratch buffer": `
      #include <vector>
      int count(int n) {
        static std::vector<int> items; // expect
        items.clear();
        items.push_back(n);
        return items.size();
      }
      int main() { return count(1) - count(2); }`,
    "scratch buffers that are handed out": `
      // fix: none
      const char* label(int n) {
        static char text[16]; // expect
        memset(text, 0, sizeof text);
        return text;
      }
      const std::string& name() {
        static std::string text; // expect
        text.clear();
        return text;
      }`,
    "a type that is only named like a mutex": `
      // fix: none
      struct MutexStatistics { int waits; };
      struct Job { void wait() { static MutexStatistics all; ++all.waits; } }; // expect`,
  },
  accepts: {
    "what is never changed, or shared on purpose": `
      struct Job {
        int size(int i) { static int table[] = {1, 2}; return table[i]; }
        int id() { static std::atomic<int> last; return ++last; }
        void complain() { static bool warned; warned = true; }
        static int count() { static int n; return ++n; }
      };`,
    "a buffer for each thread, and one that is cleared at times": `
      void add(bool full) {
        static thread_local std::vector<int> own;
        own.clear();
        static std::vector<int> batch;
        if (full) batch.clear();
      }`,
    "a singleton": `
      class Ids {
        Ids() {}
      public:
        static Ids& instance() { static Ids ids; return ids; }
        int take() { static int n; return ++n; }
      };`,
    "wrappers of a mutex and of an atomic": `
      struct Gate { std::mutex m; void shut() { m.lock(); } };
      struct Tally { std::atomic<int> n; void add() { ++n; } };
      struct Job { void run() { static Gate gate; gate.shut(); } void count() { static Tally tally; tally.add(); } };`,
  },
});
