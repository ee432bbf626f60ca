import { describe, expect, test } from "@jest/globals";
import { isStrongDefinition } from "../../src/model/linking/strength.js";
import { variableDeclarationsNamed } from "../../src/model/names/static-variables.js";
import { isEntry } from "../../src/model/symbols/scope-tree.js";
import { programOf } from "../support/project.js";

async function linksTogether(fixture: string, first: string, second: string) {
  const { includes, linkage } = await programOf(fixture);
  const [one, other] = [includes.fileAt(first)!, includes.fileAt(second)!];
  const answer = linkage.programs.linkTogether(one, other);
  expect(linkage.programs.linkTogether(other, one)).toBe(answer);
  return answer;
}

const TWO_PROGRAMS = "//--- x/main.cpp\nint main() {}\n//--- y/main.cpp\nint main() {}\n";

describe("two units are linked together", () => {
  test.each([
    ["in a repository with one main", "//--- a/one.cpp\nint main() {}\n//--- b/two.cpp\nint n;", true],
    ["not when each has a main", "//--- a/one.cpp\nint main() {}\n//--- b/two.cpp\nint main() {}", false],
    ["not when a macro gives each a main", "//--- a/one.cpp\nQTEST_MAIN(A)\n//--- b/two.cpp\nint main() {}", false],
    [
      "not when they define the same function",
      "//--- a/one.cpp\nvoid f() {}\n//--- b/two.cpp\nvoid f() {}\n//--- main.cpp\nint main() {}",
      false,
    ],
    ["not when nothing ties them", `${TWO_PROGRAMS}//--- a/one.cpp\nint m;\n//--- b/two.cpp\nint n;`, false],
    [
      "when one uses what the other defines",
      `${TWO_PROGRAMS}//--- a/one.cpp\nvoid f() {}\n//--- b/two.cpp\nvoid f();\nvoid g() { f(); }`,
      true,
    ],
    [
      "when a third needs both",
      `${TWO_PROGRAMS}//--- a/one.cpp\nvoid f() {}\n//--- b/two.cpp\nvoid g() {}\n//--- c/both.cpp\nvoid f(); void g();\nvoid h() { f(); g(); }`,
      true,
    ],
  ])("%s", async (_, fixture, expected) => {
    expect(await linksTogether(fixture, "a/one.cpp", "b/two.cpp")).toBe(expected);
  });

  test("through a chain of any length", async () => {
    const chain = Array.from(
      { length: 80 },
      (_, n) => `//--- d${n}/part.cpp\nvoid f${n + 1}();\nvoid f${n}() { f${n + 1}(); }`,
    );
    expect(await linksTogether(TWO_PROGRAMS + chain.join("\n"), "d0/part.cpp", "d79/part.cpp")).toBe(true);
  });

  test("as neighbours in a library, but not as tests", async () => {
    const fixture = `${TWO_PROGRAMS}//--- lib/a.cpp\n//--- lib/b.cpp\n//--- tests/a.cpp\n//--- tests/b.cpp\nint n;`;
    expect(await linksTogether(fixture, "lib/a.cpp", "lib/b.cpp")).toBe(true);
    expect(await linksTogether(fixture, "tests/a.cpp", "tests/b.cpp")).toBe(false);
  });
});

test("a linked pair is found behind any number of separate programs", async () => {
  const programs = Array.from({ length: 70 }, (_, n) => `//--- a${n}/main.cpp\nint main() {}`);
  const { files, linkage } = await programOf(
    `${programs.join("\n")}\n//--- z/one.cpp\nint m;\n//--- z/two.cpp\nint n;`,
  );
  expect(linkage.programs.linkedPair([...files])?.map(({ path }) => path)).toEqual(["z/one.cpp", "z/two.cpp"]);
});

test("a header is shared by the units that get the same declarations from it", async () => {
  const { includes, linkage } = await programOf(`
    //--- table.h
    int cells[SIZE];
    //--- plain.cpp
    #include "table.h"
    //--- sized.cpp
    #define SIZE 4
    #include "table.h"
    //--- wrapped.cpp
    namespace own {
    #include "table.h"
    }`);
  expect(linkage.unitsSharing(includes.fileAt("table.h")!).map(({ path }) => path)).toEqual(["plain.cpp"]);
});

test("declarations are in the order of a unit's includes", async () => {
  const program = await programOf(`
    //--- a.h
    extern int a;
    //--- b.h
    extern int b;
    //--- main.cpp
    #include "b.h"
    #include "a.h"
    //--- other.cpp
    #include "a.h"`);
  const [a, b] = ["a", "b"].map((name) => variableDeclarationsNamed(program, name)[0]!);
  const precedesIn = (path: string) => program.linkage.precedes(b!, a!, program.includes.fileAt(path)!);
  expect([precedesIn("main.cpp"), precedesIn("other.cpp")]).toEqual([true, undefined]);
});

test.each([
  ["int it;", true],
  ["void it() {}", true],
  ["extern const int it = 1;", true],
  ["struct A { static int it; }; int A::it;", true],
  ["template <class T> void it(T); template <> void it(int) {}", true],
  ["extern int it;", false],
  ["const int it = 1;", false],
  ["inline int it;", false],
  ["namespace { int it; }", false],
  ["constexpr int it() { return 1; }", false],
  ["void it(auto) {}", false],
  ["template <class T> struct A { static int it; }; template <class T> int A<T>::it;", false],
  ["__attribute__((weak)) int it;", false],
  ['[[deprecated("a common, weak choice")]] int it;', true],
])("whether the linker takes `%s` only once", async (fixture, expected) => {
  const program = await programOf(fixture);
  const entry = [...program.entries()].findLast(({ fact }) => "name" in fact && fact.name === "it")!;
  const { entities } = program;
  const declaration = isEntry(entry, "function")
    ? entities.functionOf(entry)
    : isEntry(entry, "variable") && entities.variableOf(entry);
  expect(declaration && isStrongDefinition(program, declaration)).toBe(expected);
});

test.each([
  ["nothing defines it", "", true],
  ["it has a definition", "int A::it;", false],
  ["a macro may define it", "#define DEFINE(C) int C::it = 0;", false],
  ["a macro from outside is given its class", "REGISTER_CLASS(A)", false],
])("whether a member is surely undefined when %s", async (_, rest, expected) => {
  const program = await programOf(`struct A { static int it; };\n${rest}`);
  expect(program.linkage.isSurelyUndefined(variableDeclarationsNamed(program, "it")[0]!.symbol)).toBe(expected);
});
