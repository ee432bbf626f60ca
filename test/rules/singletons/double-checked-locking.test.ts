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
  },
  accepts: {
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
