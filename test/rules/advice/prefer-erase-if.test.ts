import { testRule } from "../../support/rule-suite.js";

testRule("prefer-erase-if", {
  reports: {
    "the idiom, in one statement and in two": `
      // std: c++20
      #include <vector>
      void drop(std::vector<int>* v) { v->erase(std::remove(v->begin(), v->end(), 1), v->end()); } // expect
      int main() {
        std::vector<int> v{1, 2, 3};
        drop(&v);
        auto rest = std::remove_if(v.begin(), v.end(), [](int n) { return n == 2; }); // expect
        v.erase(rest, v.end());
        return v.size() != 1;
      }`,
    "one whose iterator is used": `
      // std: c++20
      // fix: none
      auto trim(std::string& s) { return s.erase(std::remove(begin(s), end(s), ' '), end(s)); } // expect`,
  },
  accepts: {
    "C++17": `void f(std::vector<int>& v) { v.erase(std::remove(v.begin(), v.end(), 1), v.end()); }`,
    "a part of the container, and other containers": `
      // std: c++20
      void f(std::vector<int>& v) { v.erase(std::remove(v.begin() + 1, v.end(), 1), v.end()); }
      void g(QVector<int>& v) { v.erase(std::remove(v.begin(), v.end(), 1), v.end()); }`,
  },
});
