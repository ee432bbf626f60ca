import { testRule } from "../../support/rule-suite.js";

testRule("singleton-interface", {
  reports: {
    "a pointer to a local static": `
      class Log {
      public:
        static Log* instance() { static Log log; return &log; } // expect
        int level() { return 0; }
      private:
        Log() {}
      };
      int main() { return Log::instance()->level() + (*Log::instance()).level(); }`,
    "a shared_ptr that nobody keeps": `
      #include <memory>
      class Log {
        Log() {}
      public:
        static std::shared_ptr<Log> get() { static std::shared_ptr<Log> log(new Log); return log; } // expect
        int level() { return 0; }
      };
      int main() { return Log::get()->level(); }`,
    "a lazy pointer that a caller keeps": `
      // fix: none
      class Log {
        Log() {}
        static Log* one;
      public:
        static Log* instance() { if (!one) one = new Log; return one; } // expect
      };
      Log* Log::one;
      int main() { Log* log = Log::instance(); return !log; }`,
    "public constructors": `
      class Log {
      public:
        Log() {} // expect
        static Log& instance() { static Log log; return log; }
      };
      struct Clock { // expect
        static Clock& instance() { static Clock clock; return clock; }
      };
      int main() { Log::instance(); Clock::instance(); }`,
    "public data": `
      // fix: none
      class Prefs {
        Prefs() {}
      public:
        static Prefs& instance() { static Prefs prefs; return prefs; }
        const int version = 1;
        int volume = 0; // expect
      };`,
  },
  accepts: {
    "a pointer that may be null": `
      class App {
        App() { self = this; }
        static App* self;
      public:
        static App* instance() { return self; }
      };
      App* App::self;`,
    "a shared_ptr that keeps the object alive": `
      class Log {
        Log() {}
      public:
        static std::shared_ptr<Log> get() { static std::shared_ptr<Log> log(new Log); return log; }
      };
      struct User { std::shared_ptr<Log> log = Log::get(); };`,
    "a class of which others are made": `
      struct Pool {
        Pool() {}
        static Pool& instance() { static Pool pool; return pool; }
      };
      void test() { Pool own; }`,
    "a default value": `struct Options { int size; static Options* defaults() { static Options o; return &o; } };`,
  },
});
