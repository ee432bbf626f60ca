import { testRule } from "../../support/rule-suite.js";

testRule("recursive-static-init", {
  reports: {
    "a call behind a flag that nothing changes": `
      // fix: none
      bool chatty = true;
      int& depth();
      int first() { return chatty ? depth() : 0; }
      int& depth() { static int value = first(); return value; } // expect
      int main() { return depth(); }`,
    "a method that the constructor calls": `
      // proof: run
      struct Config {
        static Config& get() { static Config one; return one; } // expect
        Config() { load(); }
        void load() { Config::get().depth = 3; }
        int depth = 0;
      };
      int main() { return Config::get().depth - 3; }`,
    "an instance on the heap": `
      struct Config {
        static Config* get() { static Config* one = new Config; return one; } // expect
        Config() { get()->depth = 3; }
        int depth = 0;
      };
      int main() { return Config::get()->depth - 3; }`,
    "two singletons that need each other, once": `
      // fix: none
      // proof: run
      struct A { A(); };
      struct B { B(); };
      A& a() { static A one; return one; } // expect
      B& b() { static B one; return one; }
      A::A() { b(); }
      B::B() { a(); }
      int main() { a(); }`,
    "an instance of a function template": `
      // fix: none
      template <class T> T& service() { static T one; return one; } // expect
      struct Clock { Clock(); };
      void announce() { service<Clock>(); }
      Clock::Clock() { announce(); }`,
    "a holder template behind an alias": `
      // fix: none
      template <class T> struct Holder { static T& get() { static T one; return one; } }; // expect
      struct Clock { Clock(); };
      typedef Holder<Clock> TheClock;
      void announce() { TheClock::get(); }
      Clock::Clock() { announce(); }`,
    "a path that only a failure takes": `
      // fix: none
      #include <cstdio>
      struct Log { Log(); };
      Log& logger() { static Log one; return one; } // expect
      void warn(bool loudly) { if (loudly) logger(); }
      Log::Log() { if (!std::fopen("log", "w")) warn(true); }`,
    "a thread that the constructor joins": `
      // fix: none
      #include <thread>
      struct Index { Index(); };
      Index& shared() { static Index one; return one; } // expect
      Index::Index() { std::thread worker([] { shared(); }); worker.join(); }`,
    "a future that the constructor waits for": `
      // fix: none
      #include <future>
      struct Index { Index(); };
      Index& shared() { static Index one; return one; } // expect
      Index::Index() { std::async(std::launch::async, [] { shared(); }).get(); }`,
    "a cycle through a virtual call": `
      // fix: none
      struct Reg;
      Reg& reg();
      struct Mod { virtual void setup() = 0; virtual ~Mod() {} };
      struct Core : Mod { void setup() override { reg(); } };
      struct Reg { Reg() { Core c; add(c); } void add(Mod& m) { m.setup(); } };
      Reg& reg() { static Reg r; return r; } // expect
      int main() { reg(); }`,
  },
  latent: {
    "a cycle through an error handler": `
      // fix: none
      #include <cstdio>
      #include <cstdlib>
      FILE* journal();
      void die() { fputs("giving up", journal()); abort(); }
      FILE* openJournal() { FILE* file = tmpfile(); if (!file) die(); return file; }
      FILE* journal() { static FILE* file = openJournal(); return file; } // expect`,
  },
  accepts: {
    "a call after the declaration": `
      struct Config { void load(); };
      Config& config() { static Config one; static bool loaded; if (!loaded) { loaded = true; one.load(); } return one; }
      void Config::load() { config(); }`,
    "a stored lambda and a detached thread": `
      #include <functional>
      #include <thread>
      struct Bus { Bus(); std::function<void()> later; };
      Bus& bus() { static Bus one; return one; }
      Bus::Bus() : later([] { bus(); }) { std::thread([] { bus(); }).detach(); }`,
    "a recursion that ends before the declaration": `
      // proof: run
      int weight(int level) { if (level == 0) return 1; static int base = weight(0); return base * level; }
      int main() { return weight(2) - 2; }`,
    "a flag that keeps start-up away": `
      struct Log { Log(); };
      bool ready;
      bool isReady() { return ready; }
      Log& logger() { static Log one; return one; }
      void note() { if (isReady()) logger(); }
      Log::Log() { note(); ready = true; }`,
    "another instance of the template, and another overload": `
      template <class T> T& service() { static T one; return one; }
      struct Disk {};
      struct Clock { Clock() { service<Disk>(); } };
      int size(int) { return 1; }
      int size() { static int known = size(0); return known; }
      int main() { service<Clock>(); }`,
    "a constructor other than the one that the static uses": `
      struct Theme { Theme(int); Theme(); int hue; };
      Theme& standard() { static Theme one(7); return one; }
      Theme::Theme(int h) : hue(h) {}
      Theme::Theme() : hue(standard().hue) {}`,
  },
});
