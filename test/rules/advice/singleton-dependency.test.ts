import { testRule } from "../../support/rule-suite.js";

testRule("singleton-dependency", {
  reports: {
    "three, over several methods and through a shorthand": `
      // fix: none
      #define SINGLETON(T) class T { T() {} public: static T& instance() { static T one; return one; } void use(); };
      SINGLETON(Log)
      SINGLETON(Db)
      SINGLETON(Clock)
      inline Db& db() { return Db::instance(); }
      struct Billing { // expect
        void charge() { Log::instance().use(); db().use(); }
        void expire();
      };
      void Billing::expire() { Clock::instance().use(); }`,
    "those of a CRTP base": `
      // fix: none
      template <class T> struct One { static T& instance() { static T one; return one; } };
      struct Log : One<Log> {};
      struct Db : One<Db> {};
      struct Clock : One<Clock> {};
      struct Billing { void run() { Log::instance(); Db::instance(); Clock::instance(); } }; // expect`,
  },
  accepts: {
    two: `
      #define SINGLETON(T) class T { T() {} public: static T& instance() { static T one; return one; } void use(); };
      SINGLETON(Log)
      SINGLETON(Db)
      SINGLETON(Clock)
      struct Billing { void run() { Log::instance().use(); Db::instance().use(); Db::instance().use(); } };`,
    "the place that wires them up": `
      #define SINGLETON(T) class T { T() {} public: static T& instance() { static T one; return one; } void use(); };
      SINGLETON(Log)
      SINGLETON(Db)
      SINGLETON(Clock)
      struct Billing {
        Billing() : log(Log::instance()), db(Db::instance()), clock(Clock::instance()) {}
        Log& log; Db& db; Clock& clock;
      };
      int main() { Log::instance(); Db::instance(); Clock::instance(); }`,
  },
});
