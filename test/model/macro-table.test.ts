import { describe, expect, test } from "@jest/globals";
import { programOf } from "../support/project.js";

/** What a file declares. A `?` marks what is inside an `#if`. */
async function declaredIn(path: string, fixture: string) {
  const { facts } = (await programOf(fixture)).files.find((file) => file.path === path)!;
  return facts.declarations.map(({ kind, name, condition }) => `${kind} ${name}${condition ? "?" : ""}`);
}

describe("a header", () => {
  const [AS_MACRO, AS_TYPE] = [["class Pen"], ["variable Pen"]];
  const SHARED = `
    //--- pen.h
    record Pen;
    //--- words.h
    #define record struct`;

  test.each([
    ["an earlier include", AS_MACRO, ['#include "words.h"', '#include "pen.h"']],
    ["its includer's own definition", AS_MACRO, ["#define record class", '#include "pen.h"']],
    ["what comes before a header that includes it", AS_MACRO, ['#include "words.h"', '#include "desk.h"']],
    ["an include inside an earlier one", AS_MACRO, ['#include "all.h"', '#include "pen.h"']],
    ["no later include", AS_TYPE, ['#include "pen.h"', '#include "words.h"']],
    ["no later definition", AS_TYPE, ['#include "pen.h"', "#define record struct"]],
    ["nothing that was undefined", AS_TYPE, ['#include "words.h"', "#undef record", '#include "pen.h"']],
  ])("sees %s", async (_, facts, lines) => {
    const fixture = `${SHARED}
    //--- desk.h
    #include "pen.h"
    //--- all.h
    #include "words.h"
    //--- main.cpp
    ${lines.join("\n")}`;
    expect(await declaredIn("pen.h", fixture)).toEqual(facts);
  });

  test.each([
    ["#define record struct", AS_MACRO],
    ["#define record union", AS_TYPE],
    ["typedef int record;", AS_TYPE],
    ["#include <cstdio>\n#if 0", AS_MACRO],
  ])("sees a macro only if all its units agree, where the second starts with %j", async (line, facts) => {
    const fixture = `${SHARED}
    //--- a.cpp
    #include "words.h"
    #include "pen.h"
    //--- b.cpp
    ${line}
    #include "pen.h"`;
    expect(await declaredIn("pen.h", fixture)).toEqual(facts);
  });

  test("expands a list of entries with its includer's macro, and the macros that this names", async () => {
    const fixture = `
      //--- entries.def
      entry(first)
      //--- main.cpp
      #define join(a, b) a##b
      #define entry(name) int join(name, _count);
      #include "entries.def"`;
    expect(await declaredIn("entries.def", fixture)).toEqual(["variable first_count"]);
  });

  test("takes a macro of an unrelated header on trust, unless it is a value", async () => {
    const fixture = `
      //--- other.h
      #define MAKE_FLAG(name) bool name;
      #define LINE_END 2
      //--- mine.cpp
      MAKE_FLAG(ready)
      const int LINE_END = 1;`;
    expect(await declaredIn("mine.cpp", fixture)).toEqual(["variable ready", "variable LINE_END"]);
  });
});

describe("an #if arm", () => {
  const USE = "#if FAST\nint fast;\n#else\nint slow;\n#endif";
  const [DECIDED, OPEN] = [["variable fast"], ["variable fast?", "variable slow?"]];
  const withConfig = (config: string, main: string, more = "") =>
    `//--- config.h\n${config}\n//--- main.cpp\n${main}\n${more}`;

  test.each([
    ["the file's own definition", "", `#define FAST 1\n${USE}`],
    ["an included definition", "#define FAST 1", `#include "config.h"\n${USE}`],
    ["one inside an include guard", "#ifndef G\n#define G\n#define FAST 1\n#endif", `#include "config.h"\n${USE}`],
    ["a test for a definition", "#define FAST", `#include "config.h"\n${USE.replace("#if", "#ifdef")}`],
  ])("is turned off by %s", async (_, config, main) => {
    expect(await declaredIn("main.cpp", withConfig(config, main))).toEqual(DECIDED);
  });

  test.each([
    ["a default", "#ifndef FAST\n#define FAST true\n#endif", `#include "config.h"\n${USE}`, ""],
    [
      "a default inside a guard",
      "#ifndef G\n#define G\n#ifndef FAST\n#define FAST 1\n#endif\n#endif",
      `#include "config.h"\n${USE}`,
      "",
    ],
    ["a conditional definition", "#ifdef __linux__\n#define FAST 1\n#endif", `#include "config.h"\n${USE}`, ""],
    ["a conditional #undef", "#define FAST 1\n#ifdef SAFE\n#undef FAST\n#endif", `#include "config.h"\n${USE}`, ""],
    ["a conditional include", "#define FAST 1", `#ifndef SAFE\n#include "config.h"\n#endif\n${USE}`, ""],
    ["a later include", "#define FAST 1", `${USE}\n#include "config.h"`, ""],
    ["one of two definitions", "#define FAST 1", `#include "config.h"\n${USE}`, "//--- other.h\n#define FAST 0"],
  ])("is left open by %s", async (_, config, main, more) => {
    expect(await declaredIn("main.cpp", withConfig(config, main, more))).toEqual(OPEN);
  });

  test("expands its own lower-case macros, which other code does not see", async () => {
    const fixture = "#ifdef _WIN32\n#define handle wide\nint handle;\n#endif\nint handle;";
    expect(await declaredIn("main.cpp", fixture)).toEqual(["variable wide?", "variable handle"]);
  });
});

test.each([
  ["a.h", "z.h"],
  ["z.h", "a.h"],
])("headers that include each other give one answer, named %s and %s", async (first, second) => {
  const fixture = `
    //--- ${first}
    #define WIDE 1
    #include "${second}"
    #if NARROW
    #define one yes
    #endif
    //--- ${second}
    #define NARROW 1
    #include "${first}"
    #if WIDE
    #define two also
    #endif
    //--- main.cpp
    #include "${first}"
    int one, two;`;
  expect(await declaredIn("main.cpp", fixture)).toEqual(["variable yes", "variable also"]);
});

test("a macro is found at the end of any chain of includes", async () => {
  const header = (n: number) =>
    `//--- h${n}.h\n#include "h${n + 1}.h"\n#ifdef M${n + 1}\n#define M${n} found\n#endif\n`;
  const chain = Array.from({ length: 400 }, (_, n) => header(n)).join("");
  const fixture = `${chain}//--- h400.h\n#define M400\n//--- main.cpp\n#include "h0.h"\nint M0;`;
  expect((await programOf(fixture)).files.at(-1)!.facts.declarations).toMatchObject([{ name: "found" }]);
});

test("a name is pasted together at any letter", async () => {
  const fixture =
    '//--- m.h\n#define NOTHING\n#define NO(rest) NO##rest\n//--- main.cpp\n#include "m.h"\nint x NO(THING);';
  const [fact] = (await programOf(fixture)).files.at(-1)!.facts.declarations;
  expect(fact).toMatchObject({ name: "x", notes: undefined });
});
