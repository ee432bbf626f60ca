import { testRule } from "../../support/rule-suite.js";

const pair = (definition: string, user: string, options = "") => `
      ${options}
      //--- data.cpp
      ${definition.trim()}
      //--- main.cpp
      ${user.trim()}`;

testRule("extern-mismatch", {
  reports: {
    "definitions with internal linkage": pair(
      `static int level = 1;
      const int kTable[] = {1, 2};
      constexpr double kScale = 1;
      namespace { long total = 1; }
      const char kMark = 1;
      extern const char kMark;`,
      `extern int level; // expect
      extern const int kTable[]; // expect
      extern const double kScale; // expect
      extern long total; // expect
      extern const char kMark; // expect
      int main() { return level + kTable[0] + kScale + total + kMark - 5; }`,
      "// proof: link",
    ),
    "other types": pair(
      `char name[] = "a";
      double ratio = 2;
      int sizes[3] = {1, 2, 3};`,
      `extern char* name; // expect
      extern int sizes[2]; // expect
      int main() {
        extern float ratio; // expect
        return name[0] != 'a' || ratio != 2 || sizeof sizes != 3 * sizeof(int) || !sizes[0];
      }`,
      "// proof: run",
    ),
    "a local whose value only its function knows": pair(
      `extern int jobs; // expect
      int workers() { return jobs; }`,
      `int workers();
      int main(int argc, char**) {
        int jobs = argc + 1;
        return workers() - jobs;
      }`,
    ),
  },
  accepts: {
    "a constant whose definition sees the declaration": `
      // proof: run
      //--- limits.inc
      const int kMax = 0;
      //--- data.cpp
      extern const int kMax;
      #include "limits.inc"
      //--- main.cpp
      extern const int kMax;
      int main() { return kMax; }`,
    "a declaration that nothing uses": pair("static int level;", "extern int level;\n      int main() {}"),
    "an array of no stated size": pair("int sizes[3];", "extern int sizes[];\n      int main() { return sizes[0]; }"),
    "a type from outside": pair("gint level;", "extern int level;\n      int main() { return level; }"),
    "a variable of the C library": pair(
      "int parse() { int optind = 1; return optind; }",
      "extern int optind;\n      int main() { return optind; }",
    ),
    "a definition in C": `
      //--- real.c
      int level;
      //--- data.cpp
      static int level;
      //--- main.cpp
      extern int level;
      int main() { return level; }`,
    "a namesake in another program": pair(
      "double level;\n      int main() {}",
      "extern int level;\n      int main() { return level; }",
    ),
    "a definition for each platform": pair(
      `#ifdef _WIN32
      void* handle;
      #else
      int handle;
      #endif`,
      `#ifdef _WIN32
      extern void* handle;
      #else
      extern int handle;
      #endif
      int main() { return !handle; }`,
    ),
  },
});
