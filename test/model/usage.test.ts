import { expect, test } from "@jest/globals";
import { variableDeclarationsNamed } from "../../src/model/names/static-variables.js";
import { programOf } from "../support/project.js";
import { routineNamed } from "../support/routines.js";

const NAMESAKES = Array.from(
  { length: 6 },
  (_, index) => `namespace n${index} { int v; void f() {} void g() { v = 1; f(); } }`,
);

test("the accesses of a variable are those that mean it, in lambdas and initializers too", async () => {
  const program = await programOf(`
    int v; ${NAMESAKES.join(" ")}
    int copy = v; void hides(int v) { v = 2; } void later() { [] { v = 3; }(); }`);
  const accesses = program.usage.accessesOf(variableDeclarationsNamed(program, "v")[0]!.symbol);
  expect(accesses.map(({ mode, routine }) => `${routine.outermost.name} ${mode}`)).toEqual([
    "copy read",
    "later write",
  ]);
});

test("the calls of a function are those of its overload, from every file that sees it", async () => {
  const program = await programOf(`
    //--- a.cpp
    void f(int) {} void f(const char*) {} ${NAMESAKES.join(" ")} void text() { f(""); }
    //--- b.cpp
    void f(int); void number() { f(1); }`);
  const { symbol } = routineNamed(program, "f").head.definition!;
  expect(program.usage.callsOf(symbol).map(({ routine }) => routine.name)).toEqual(["number"]);
});

test.each([
  ["only called", "void f() {} void g() { f(); }", false],
  ["stored", "void f() {} void g() { keep(f); }", true],
  ["virtual", "struct S { virtual void f() {} };", true],
])("a function that is %s", async (_, fixture, escapes) => {
  const program = await programOf(fixture);
  expect(program.usage.escapes(routineNamed(program, "f").head.definition!.symbol)).toBe(escapes);
});
