import { testRule } from "../../support/rule-suite.js";

const NAME = `
      struct Name {
        Name(int id) : id(id) {}
        bool operator==(const Name& other) const { return id == other.id; }
        int id;
      };`;
const SWAP = `
      bool operator==(int id, const Name& name) { return name == id; }`;

testRule("recursive-comparison", {
  reports: {
    "a free function": `
      // std: c++20
      // proof: run${NAME}${SWAP} // expect
      int main() { return 1 == Name(2); }`,
    "a friend of a template": `
      // std: c++20
      template <class T> struct Box {
        Box(T value) : value(value) {}
        friend bool operator==(const Box& a, const Box& b) { return a.value == b.value; }
        friend bool operator==(const T& a, const Box& b) { return b == a; } // expect
        T value;
      };
      int main() { return 1 == Box<int>(2); }`,
    "an exact overload that comes too late": `
      // std: c++20
      // fix: none
      struct Id { int n; };
      bool operator==(long n, Id id) { return id == n; } // expect
      bool operator==(Id id, long n) { return id.n == n; }`,
  },
  accepts: {
    "an earlier standard": NAME + SWAP,
    "an exact overload": `
      // std: c++20${NAME}
      bool operator==(const Name& name, int id);${SWAP}`,
    "a matching inequality": `
      // std: c++20${NAME}
      bool operator!=(int id, const Name& name);${SWAP}`,
    "two templates": `
      // std: c++20
      template <class T> struct Box { template <class U> bool operator==(const U&) const; };
      template <class T, class U> bool operator==(const U& a, const Box<T>& b) { return b == a; }`,
    "a swap that orders the operands": `
      // std: c++20
      struct Set { int n; bool operator==(const Set& o) const { if (n > o.n) return o == *this; return n == o.n; } };`,
  },
});
