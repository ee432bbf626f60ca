import { testRule } from "../../support/rule-suite.js";

testRule("sizeof-pointer", {
  reports: {
    "a typedef, a type and this": `
      // proof: run
      #include <string.h>
      struct Key { int part[8]; void wipe() { memset(this, 0, sizeof(this)); } }; // expect
      typedef Key* Handle;
      void copy(Handle to, const Key* from) { memcpy(to, from, sizeof(Handle)); } // expect
      void move(Key* to, Key* from) { memmove((void*)to, from, sizeof(Key*)); } // expect
      bool same(const Key& a, const Key* b) { return memcmp(&a, b, sizeof b) == 0; } // expect
      int main() {
        Key a = {{1, 1, 1, 1, 1, 1, 1, 1}}, b = {}, c;
        copy(&b, &a);
        move(&c, &b);
        memset(&b, 0, sizeof(&b)); // expect
        a.wipe();
        return c.part[7] != 1 || a.part[7] || b.part[7] || same(a, &c);
      }`,
    "an array parameter, a count and a stored size": `
      #include <cstring>
      void clear(short digits[20]) { std::memset(digits, 0, sizeof(digits)); } // expect
      void copy(short* to, const short* from, int count) {
        const auto bytes = count * sizeof(to); // expect
        std::memcpy(to, from, bytes);
      }
      int main() { short a[20], b[20]; a[19] = 1; clear(a); copy(b, a, 20); return b[19]; }`,
    "a buffer of unknown length": `
      // fix: none
      struct Line { char* text; };
      void clear(Line* lines, int n) { for (int i = 0; i < n; ++i) memset(lines[i].text, 0, sizeof(lines[i].text)); } // expect`,
    "a class whose name holds that of a byte": `
      // fix: none
      struct character { int health[9]; };
      void clear(character* all, int n) { memset((void*)(all + 1), 0, sizeof(character*)); } // expect`,
  },
  accepts: {
    "a local that is an array in one arm of an #if": `
      void keep(long* state) {
      #ifdef ON_STACK
        long sums[8] = {};
      #else
        long* sums = state;
      #endif
        sums[0]++;
      #ifdef ON_STACK
        memcpy(state, sums, sizeof(sums));
      #endif
      }`,
    arrays: `
      typedef char Name[9];
      struct User { Name name; };
      void f(User* user, Name& other, char* out) {
        memset(user->name, 0, sizeof(user->name));
        memcpy(other, out, sizeof(other));
        memcpy(out, "text", sizeof("text"));
        memset(user, 0, sizeof(User));
      }`,
    "pointers that are copied themselves": `
      void f(char* bytes, int* p, int** table, int n) {
        memcpy(bytes, &p, sizeof(p));
        memcpy(bytes, &bytes, sizeof(bytes));
        memcpy(&p, bytes, sizeof(int*));
        memset(table, 0, n * sizeof(table));
        memset(table, 0, n * sizeof(int*));
      }`,
  },
});
