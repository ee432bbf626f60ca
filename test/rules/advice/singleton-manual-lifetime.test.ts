import { testRule } from "../../support/rule-suite.js";

testRule("singleton-manual-lifetime", {
  reports: {
    "a destroy function": `
      // fix: none
      class Db {
        static Db* one;
      public:
        static Db& instance() { if (!one) one = new Db; return *one; }
        static void destroy() { delete one; one = nullptr; } // expect
      };
      Db* Db::one;
      int main() { Db::instance(); Db::destroy(); }`,
    "a smart pointer that is reset by hand": `
      // fix: none
      class Db {
        static std::unique_ptr<Db> one;
      public:
        static Db& instance() { if (!one) one.reset(new Db); return *one; }
        static void shutDown() { one.reset(); } // expect
      };
      std::unique_ptr<Db> Db::one;`,
    "a leaked object that would remove a file": `
      #include <cstdio>
      class PidFile {
      public:
        static PidFile& instance() {
          static PidFile* file = new PidFile; // expect
          return *file;
        }
        ~PidFile() { std::remove("app.pid"); }
      };
      int main() { PidFile::instance(); }`,
    "a leaked file stream": `
      // fix: none
      class Log {
        std::ofstream out;
        static Log* one;
      public:
        static Log* instance() { if (!one) one = new Log; return one; } // expect
      };
      Log* Log::one;`,
  },
  accepts: {
    "a destroy function that runs at exit": `
      class Db {
        static Db* one;
      public:
        static Db& instance() { if (!one) one = new Db; return *one; }
        static void destroy() { delete one; one = nullptr; }
      };
      Db* Db::one;
      int main() { atexit(Db::destroy); }`,
    "one that a guard calls": `
      class Db {
        static Db* one;
      public:
        static Db& instance() { if (!one) one = new Db; return *one; }
        static void destroy() { delete one; one = nullptr; }
      };
      Db* Db::one;
      struct Session { ~Session() { Db::destroy(); } };`,
    "one that only a mock can call": `
      class Clock {
        static std::unique_ptr<Clock> one;
      protected:
        static void restore() { one.reset(); }
      public:
        static Clock& instance() { if (!one) one.reset(new Clock); return *one; }
      };
      std::unique_ptr<Clock> Clock::one;`,
    "a leak that loses only memory": `
      class Names {
        int* table = new int[4];
      public:
        static Names& instance() { static Names* names = new Names; return *names; }
        ~Names() { delete[] table; }
      };`,
  },
});
