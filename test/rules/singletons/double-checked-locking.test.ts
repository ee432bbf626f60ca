import { testRule } from "../../support/rule-suite.js";
import { onTwoThreads } from "../../support/threads.js";

const atomicWith = (load: string, store: string, mark = "") => `
      #include <atomic>
      #include <mutex>
      std::mutex mutex;
      std::atomic<int*> slot;
      int* get() {
        int* held = slot.load(std::memory_order_${load});
        if (!held) {${mark}
          std::lock_guard<std::mutex> lock(mutex);
          held = slot.load(std::memory_order_relaxed);
          if (!held) { held = new int(1); slot.store(held, std::memory_order_${store}); }
        }
        return held;
      }`;

testRule("double-checked-locking", {
  reports: {
    "a state that is an enum": `
      #include <mutex>
      enum class State { Cold, Ready };
      std::mutex mutex;
      State state = State::Cold;
      int value;
      void prepare() {
        if (state != State::Ready) { // expect
          std::lock_guard<std::mutex> lock(mutex);
          if (state == State::Cold) { value = 3; state = State::Ready; }
        }
      }${onTwoThreads("prepare()")}`,
    "a volatile pointer": `
      // proof: race
      #include <mutex>
      static std::mutex mutex;
      static int* volatile held;
      int* get() {
        if (!held) { // expect
          std::lock_guard<std::mutex> lock(mutex);
          if (!held) held = new int(1);
        }
        return held;
      }${onTwoThreads("get()")}`,
    "a flag, with locking by hand": `
      #include <pthread.h>
      pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
      bool ready;
      int value;
      void prepare() {
        if (ready) return; // expect
        pthread_mutex_lock(&mutex);
        if (!ready) { value = 3; ready = true; }
        pthread_mutex_unlock(&mutex);
      }${onTwoThreads("prepare()")}`,
    "a relaxed atomic": `${atomicWith("relaxed", "relaxed", " // expect")}${onTwoThreads("*get()")}`,
    "a member of an object": `
      // fix: none
      #include <mutex>
      struct Lazy {
        int* get() {
          if (!held) { std::lock_guard<std::mutex> lock(mutex); if (!held) held = new int; } // expect
          return held;
        }
        std::mutex mutex;
        int* held = nullptr;
      };`,
    "a second check in a helper": `
      // fix: none
      std::mutex mutex;
      int* held;
      void create() { std::lock_guard<std::mutex> lock(mutex); if (!held) held = new int; }
      int* get() { if (!held) create(); return held; } // expect`,
    "a macro that holds the whole pattern": `
      // fix: none
      #define LAZY(p) if (!p) { Lock lock(mutex); if (!p) p = new int; }
      int* held;
      int* get() { LAZY(held) return held; } // expect`,
    "a fence on the writer's side only": `${atomicWith("relaxed", "relaxed", " // expect").replace(
      "slot.store",
      "std::atomic_thread_fence(std::memory_order_release); slot.store",
    )}${onTwoThreads("*get()")}`,
    "a member, tested far into a function": `
      // fix: none
      struct Lazy {
        int* get() {
          a(); b(); c(); d(); e(); f(); g();
          if (!held) { // expect
            std::lock_guard<std::mutex> lock(mutex);
            { if (held) return held; }
            if (!held) held = new int;
          }
          return held;
        }
        std::mutex mutex;
        int* held;
      };`,
    "a flag that is reset, behind which a table is filled": `
      // fix: none
      std::mutex mutex;
      bool ready;
      int table[4];
      void fill() { table[1] = 1; }
      void prepare() { if (!ready) { std::lock_guard<std::mutex> lock(mutex); if (!ready) { fill(); ready = true; } } } // expect
      void reset() { ready = false; }`,
    "a flag that is reset, behind which a result is worked out": `
      // fix: none
      std::mutex mutex;
      bool fresh;
      int sum;
      int total() { if (!fresh) { std::lock_guard<std::mutex> lock(mutex); if (!fresh) { sum = add(); fresh = true; } } return sum; } // expect
      void touch() { fresh = false; }`,
    "functions that are only named like fences": `
      void fence() {}${atomicWith("relaxed", "relaxed", " // expect").replace(
        "if (!held) {",
        "fence(); if (!held) {",
      )}${onTwoThreads("*get()")}`,
  },
  latent: {
    "in main itself": `
      #include <mutex>
      std::mutex mutex;
      int* cache;
      int main() {
        if (!cache) { // expect
          std::lock_guard<std::mutex> lock(mutex);
          if (!cache) cache = new int(1);
        }
      }`,
    "in main, under a guard whose name does not say so": `
      #include <mutex>
      std::mutex door;
      struct Turn { Turn() { door.lock(); } ~Turn() { door.unlock(); } };
      int* cache;
      int main() {
        if (!cache) { // expect
          Turn turn;
          if (!cache) cache = new int(1);
        }
      }`,
  },
  accepts: {
    "a switch that is turned on and off": `
      std::mutex mutex;
      bool muted;
      int volume;
      void mute() { if (!muted) { std::lock_guard<std::mutex> lock(mutex); if (!muted) { volume = 0; muted = true; } } }
      void unmute() { std::lock_guard<std::mutex> lock(mutex); volume = 5; muted = false; }`,
    "a lock that only a name suggests": `
      int* held;
      int* get() { if (!held) { vendor_lock(); if (!held) held = new int; vendor_unlock(); } return held; }`,
    "fences inside the project's own functions": `void order() { std::atomic_thread_fence(std::memory_order_seq_cst); }
      ${atomicWith("relaxed", "relaxed").replace("if (!held) {", "order(); if (!held) {").replace("slot.store", "order(); slot.store")}`,
    "relaxed accesses with both fences": atomicWith("relaxed", "relaxed")
      .replace("if (!held) {", "std::atomic_thread_fence(std::memory_order_acquire); if (!held) {")
      .replace("slot.store", "std::atomic_thread_fence(std::memory_order_release); slot.store"),
    "acquire and release": atomicWith("acquire", "release"),
    "a first check under the lock": `
      #include <mutex>
      std::mutex outer, inner;
      int* held;
      int* get() {
        std::lock_guard<std::mutex> first(outer);
        if (!held) { std::lock_guard<std::mutex> second(inner); if (!held) held = new int; }
        return held;
      }`,
  },
});
