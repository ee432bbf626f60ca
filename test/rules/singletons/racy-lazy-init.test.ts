import { testRule } from "../../support/rule-suite.js";
import { onTwoThreads } from "../../support/threads.js";

testRule("racy-lazy-init", {
  reports: {
    "a lambda in main that two threads run": `
      #include <thread>
      static int* cache;
      int main() {
        auto fill = [] {
          if (!cache) cache = new int(1); // expect
        };
        std::thread first(fill), second(fill);
        first.join();
        second.join();
      }`,
    "the classic singleton": `
      // proof: race
      class Config {
       public:
        static Config* get() {
          if (instance == nullptr) { // expect
            instance = new Config;
          }
          return instance;
        }
       private:
        static Config* instance;
      };
      Config* Config::instance = nullptr;${onTwoThreads("Config::get()")}`,
    "a local smart pointer, with an early return": `
      #include <memory>
      int& value() {
        static std::unique_ptr<int> held;
        if (held) return *held; // expect
        held.reset(new int(3));
        return *held;
      }${onTwoThreads("value()")}`,
    "a first-run flag where there are threads": `
      // proof: race
      int table[4];
      int square(int i) {
        static bool first = true;
        if (first) { // expect
          for (int n = 0; n < 4; ++n) table[n] = n * n;
          first = false;
        }
        return table[i];
      }${onTwoThreads("square(2)")}`,
    "a lock that is taken only after the test": `
      // fix: none
      #include <mutex>
      std::mutex mutex;
      int* held;
      int* get() {
        if (!held) { std::lock_guard<std::mutex> lock(mutex); held = new int; } // expect
        return held;
      }
      void reset() { held = nullptr; }${onTwoThreads("get()")}`,
    "a conditional expression": `
      // fix: none
      int* held;
      int* get() { return held ? held : (held = new int); } // expect${onTwoThreads("get()")}`,
    "a helper that makes the object": `
      // proof: race
      static int* held;
      static void create() { held = new int(1); }
      int* get() {
        if (!held) create(); // expect
        return held;
      }${onTwoThreads("get()")}`,
    "a set-up that calls its own function": `
      // fix: none
      struct Config { void load(); int size; };
      Config& config() {
        static Config* one;
        if (!one) { one = new Config; one->load(); } // expect
        return *one;
      }
      void Config::load() { config().size = 1; }${onTwoThreads("config()")}`,
    "a set-up that goes on into a callback": `
      // fix: none
      std::function<void()> hook;
      int* get() { static int* one; if (!one) { one = new int; hook(); } return one; } // expect${onTwoThreads("get()")}`,
    "an optional that is emplaced": `
      #include <thread>
      #include <optional>
      struct T {};
      void go() { std::thread([] {}).join(); }
      T& get() { static std::optional<T> o; if (!o.has_value()) o.emplace(); return *o; } // expect${onTwoThreads("get()")}`,
    "a weak pointer that is filled again": `
      // fix: none
      #include <memory>
      struct T {};
      std::shared_ptr<T> get() { static std::weak_ptr<T> w; auto s = w.lock();
        if (!s) { s = std::make_shared<T>(); w = s; } return s; } // expect${onTwoThreads("get()")}`,
    "a write under a reader's lock": `
      #include <shared_mutex>
      struct T {};
      static T* p;
      static std::shared_mutex m;
      T* get() { std::shared_lock<std::shared_mutex> l(m);
        if (!p) p = new T; return p; } // expect${onTwoThreads("get()")}`,
    "a pointer that another function holds": `
      // fix: none
      struct T {};
      static T*& slot() { static T* p; return p; }
      T* get() { T*& p = slot();
        if (!p) p = new T; return p; } // expect${onTwoThreads("get()")}`,
    "a member of a static object, in a long function": `
      // fix: none
      struct { int* table; } state;
      int* get() { /* ${"words ".repeat(200)} */ if (!state.table) state.table = new int; return state.table; } // expect${onTwoThreads("get()")}`,
    "a set-up that is named like a message": `
      // fix: none
      #include <thread>
      int levels[4];
      void fill(int* into) { into[1] = 2; }
      void log_levels() { fill(levels); }
      void use() { static bool warned; if (warned) return; log_levels(); warned = true; if (levels[0]) return; } // expect${onTwoThreads("::use()")}`,
    "a set-up that also prints the text that it is given": `
      #include <cstdio>
      int steps[4];
      void plan(const char* why) { steps[1] = 2; std::puts(why); }
      int step() { static bool done; if (!done) { plan("planning"); done = true; } return steps[1]; } // expect${onTwoThreads("step()")}`,
    "a test behind the project's own hint": `
      // fix: none
      inline bool seldom(bool test) { return __builtin_expect(test, 0); }
      int* held;
      int* get() { if (seldom(!held)) held = new int; return held; } // expect
      void drop() { held = nullptr; }${onTwoThreads("get()")}`,
    "a first attempt, and not the fallback inside it": `
      // fix: none
      int* held;
      int* attempt(int n) { return n ? new int : nullptr; }
      int* get(int n) {
        if (!held) { // expect
          held = attempt(n);
          if (!held) held = attempt(1);
        }
        return held;
      }${onTwoThreads("get(1)")}`,
    "a pointer that is sometimes cleared first": `
      // fix: none
      int* held;
      int* get(bool stale) { if (stale) held = nullptr; if (!held) held = new int; return held; } // expect${onTwoThreads("get(false)")}`,
  },
  latent: {
    "a plain singleton that only main uses": `
      struct Config { static Config& get() { static Config* one; if (!one) one = new Config; return *one; } }; // expect
      int main() { Config::get(); }`,
    "an atomic flag that is tested and then set": `
      #include <atomic>
      int value;
      void prepare() {
        static std::atomic<bool> done{false};
        if (!done) { value = 3; done = true; } // expect
      }${onTwoThreads("prepare()")}`,
  },
  accepts: {
    "a fallback": `
      int* held;
      int* attempt();
      void connect() { held = attempt(); }
      void a() { held = attempt(); if (!held) held = new int; }
      void b(bool fast) { if (fast) held = attempt(); if (!held) held = new int; }
      void c() { connect(); if (!held) held = new int; }
      void d() { vendor_open(&held); if (!held) held = new int; }`,
    "a helper that sends a message and sets the flag": `
      #include <thread>
      static bool done;
      static void tell() { std::puts("old"); done = true; }
      void use() { if (!done) tell(); }`,
    "a request that is taken back": `
      #include <thread>
      static bool pending = false;
      void finish() { if (pending) { pending = false; save(); } }`,
    "a member flag that other code sets too": `
      #include <thread>
      struct { bool open; } valve;
      void open() { if (!valve.open) { turn(); valve.open = true; } }
      void close() { valve.open = false; }`,
    "a message through the project's own functions, whatever they are called": `
      #include <thread>
      int lines;
      void emit_line(const char* text) { ++lines; std::fputs(text, stderr); }
      void grumble() { const char* why = strerror(errno); emit_line("slow path"); std::puts(why); }
      void a() { static bool done; if (!done) { grumble(); done = true; } }`,
    "a flag that guards a message to a project's own stream": `
      #include <thread>
      Stream& err();
      void draw() { static bool told; if (!told) { err() << "no blending"; told = true; } }`,
    "a flag that records a failure": `
      #include <thread>
      int openFast(); int openSlow();
      static bool tryFast = true;
      int open() { if (!tryFast) return openSlow(); if (openFast() < 0) tryFast = false; return 0; }`,
    "a guard whose alias differs by platform": `
      #ifdef _WIN32
      using SinkLock = WindowsGuard;
      #else
      using SinkLock = PosixGuard;
      #endif
      int* held;
      int* get() { SinkLock l{sinks}; if (!held) held = new int; return held; }`,
    "a child of the application object": `struct Tray; Tray* tray() { static Tray* one; if (!one) one = new Tray(qApp); return one; }`,
    "a widget": `
      struct Panel : QDialog {};
      Panel* panel() { static Panel* one; if (!one) one = new Panel; return one; }`,
    "a default that main fills in": `
      #include <thread>
      static int* limit;
      int main() {
        if (!limit) limit = new int(1);
      }`,
    "a function that only main calls": `
      #include <thread>
      static void setUp() { static bool done; if (!done) { load(); done = true; } }
      static void start() { setUp(); }
      int main() { start(); }`,
    "a set-up that only tests and benchmarks call": `
      static int* data;
      static void setUp() { if (!data) data = new int; }
      TEST(Data, Exists) { setUp(); }
      void measure(benchmark::State&) { setUp(); }`,
    "an atomic flag in a callback": `
      #include <thread>
      void hook() { listen([] { static std::atomic<bool> seen{false}; if (!seen) { seen = true; react(); } }); }`,
    "an accessor that start-up code calls first": `
      int* get() { static int* one; if (!one) one = new int; return one; }
      static int* early = get();`,
    "a project's own guard": `
      struct Spin { void lock(); void unlock(); };
      struct Hold { Hold(Spin& s) : s(s) { s.lock(); } ~Hold() { s.unlock(); } Spin& s; };
      Spin spin;
      int* held;
      int* get() { Hold hold(spin); if (!held) held = new int; return held; }`,
    "a lock that every caller holds": `
      #include <mutex>
      std::mutex mutex;
      static int* held;
      static int* get() { if (!held) held = new int; return held; }
      int read() { std::lock_guard<std::mutex> lock(mutex); return *get(); }`,
    "a thread-local pointer": `int* get() { static thread_local int* held; if (!held) held = new int; return held; }`,
    "a member that is not static": `struct Lazy { int* held; int* get() { if (!held) held = new int; return held; } };`,
    "a replacement of what is already there": `int* held; void renew() { if (held) held = new int; }`,
    "a flag where there are no threads": `void fill(); void use() { static bool done; if (!done) { fill(); done = true; } }`,
    "a flag that only keeps a message from repeating": `
      #include <cstdio>
      #include <thread>
      void warn() { static bool warned; if (!warned) { std::puts("old"); warned = true; } }`,
  },
});
