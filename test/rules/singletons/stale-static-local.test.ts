import { testRule } from "../../support/rule-suite.js";

testRule("stale-static-local", {
  reports: {
    "a parameter": `
      // proof: run
      int twice(int n) {
        static const int result = 2 * n; // expect
        return result;
      }
      int main() { return twice(1) + twice(2) - 6; }`,
    "a local that is assigned from a parameter": `
      template <class T> T twice(T n) {
        T sum = 0;
        sum += n;
        static T result = sum * 2; // expect
        return result;
      }
      int main() { return twice(1) + twice(2) - 6; }`,
    "a member function of the object": `
      struct Box {
        int side;
        int get() const { return side; }
        int area() const { static int known = get() * get(); return known; } // expect
      };
      int main() { return Box{1}.area() + Box{2}.area() - 5; }`,
    "a lambda that captures this": `
      struct Box {
        int side;
        int get() { static auto read = [this] { return side; }; return read(); } // expect
      };
      int main() { Box a{1}, b{2}; return a.get() + b.get() - 3; }`,
    "a lambda that refers to a local": `
      int count() {
        int total = 0;
        static auto add = [&] { ++total; }; // expect
        add();
        return total;
      }
      int main() { return count() + count() - 2; }`,
    "an accessor that takes arguments": `
      // fix: none
      struct Port { int baud; static Port& instance(int baud) { static Port port{baud}; return port; } }; // expect`,
    "a buffer that is returned": `
      // fix: none
      const char* label(int n) { static std::string text = std::to_string(n); return text.c_str(); } // expect`,
    "an object that each call deletes": `
      int use() {
        static int* cell = new int(0); // expect
        int value = *cell;
        delete cell;
        return value;
      }
      int main() { return use() + use(); }`,
    "a symbol of a library that each call closes": `
      // fix: none
      #define ENTRY(library) static auto entry = (int (*)())dlsym(library, "run")
      int run() {
        void* library = dlopen("plugin.so", 1);
        ENTRY(library); // expect
        int status = entry();
        dlclose(library);
        return status;
      }`,
  },
  accepts: {
    "the size of what may be an array": `
      int bytes(const vendor::Matrix* all) { static const int each = all[0].cells.size(); return each; }`,
    "a template parameter": `template <int N> int scale(int x) { static const int by = N * 2; return x * by; }`,
    "a lambda's own parameter": `int apply(int x) { static auto twice = [&](int x) { return 2 * x; }; return twice(x); }`,
    "a static member named through a parameter": `
      struct Box { static int limit(); static const int most = 3; };
      int room(Box& box) { static int left = box.limit() - box.most; return left; }`,
    "the size of an array": `int size(std::array<int, 3>& a) { static const int n = a.size(); return n; }`,
    "a member function that ignores its object": `
      struct Box { int unit() { return 4; } int size() { static int n = unit(); return n; } };`,
    "a start that is assigned again": `int step(int n) { static int last = n; int by = n * last; last = n; return by; }`,
    "a first value that is compared": `long since(long now) { static const long first = now; return now - first; }`,
    "an object that only has to exist": `void start(const char* name) { static Registration done(name); }`,
    "the object of a singleton": `
      class App {
        App() {}
        int size = 1;
       public:
        static App& get() { static App app; return app; }
        int area() { static int known = size * size; return known; }
      };`,
    "an object that is told the argument again": `void use(Clock* c) { static Timer timer(c); timer.ForTestOverride(c); }`,
    "a generator that is seeded from a context": `
      int roll(Job& job) { int seed = job.seed(); static std::mt19937 random(seed); return random(); }`,
    "main's arguments": `int main(int argc, char**) { static int count = argc; return count; }`,
    "a JNI id": `jmethodID id(JNIEnv* env) { static jmethodID known = env->GetMethodID(0, "f", "()V"); return known; }`,
    "a release on request": `void log(bool last) { static FILE* out = fopen("log", "w"); fputs("x", out); if (last) fclose(out); }`,
    "a value read from a file that is closed": `
      int size() { FILE* in = fopen("a", "r"); static int known = measure(in); fclose(in); return known; }`,
    "an enumerator that is named through a parameter": `
      struct C { static int size() { return 2; } enum { K = 1 }; };
      int f(const C& c) { static const int n = c.size() + c.K; return n; }
      int main() { return 0; }`,
  },
});
