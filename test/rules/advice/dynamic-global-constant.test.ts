import { testRule } from "../../support/rule-suite.js";

testRule("dynamic-global-constant", {
  reports: {
    "a number from a plain function": `
      int twice(int n) { return 2 * n; }
      const int kSize = twice(4); // expect
      int main() { return kSize - 8; }`,
    "strings, of which one can be a view": `
      #include <string>
      const std::string kName = "abc"; // expect
      const std::string kPath = "/a"; // expect
      int main() { return kName.size() != 3 || kName != "abc" || kPath.c_str()[0] != '/'; }`,
    "a getter that copies": `
      #include <string>
      struct App { static std::string name(); };
      std::string App::name() { // expect
        static const std::string text = "app";
        return text;
      }
      int main() { return App::name() != "app"; }`,
  },
  accepts: {
    "constants that need no code": `
      constexpr int twice(int n) { return 2 * n; }
      const int a = twice(2);
      const char* const b = "b";
      int main() { return a + b[0]; }`,
    "a registration": `
      int count;
      int enrol() { return ++count; }
      const int unused = enrol();
      const int id = enrol();
      int main() { return id; }`,
    "the time of start-up": `
      const long started = time(nullptr);
      long uptime() { return time(nullptr) - started; }`,
    "an initializer from outside": `
      const int n = fromALibrary();
      int main() { return n; }`,
    "getters that have to copy": `
      struct A { virtual std::string name() { static const std::string s = "a"; return s; } };
      std::string current() { static std::string s; return s; }`,
  },
});
