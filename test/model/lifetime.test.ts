import { describe, expect, test } from "@jest/globals";
import { isBuiltBy } from "../../src/model/lifetime/first-use.js";
import { localStaticsIn } from "../../src/model/lifetime/local-statics.js";
import { constructorRoutines, memberUses } from "../../src/model/lifetime/member-uses.js";
import { finalizersIn, losesStateAtExit } from "../../src/model/lifetime/shut-down.js";
import { buildersOf, orderOf } from "../../src/model/lifetime/start-up.js";
import { staticUsedBy, USES } from "../../src/model/lifetime/static-uses.js";
import { variableDeclarationsNamed } from "../../src/model/names/static-variables.js";
import type { Program } from "../../src/model/program.js";
import { effects } from "../../src/model/summaries/effects.js";
import { programOf } from "../support/project.js";
import { routineNamed } from "../support/routines.js";

const definitionOf = (program: Program, name: string) =>
  variableDeclarationsNamed(program, name).find(({ isDefinition }) => isDefinition)!;

test.each([
  ["int v = 4 * 2;", "constant"],
  ["const int k = 2; int v = k;", "constant"],
  ["int k = 2; int v = k;", "dynamic"],
  ["int k; int* v = &k;", "constant"],
  ["int f() { return 1; } int v = f();", "dynamic"],
  ["constexpr int f(int n) { return n ? f(n - 1) : 1; } int v = f(3);", "constant"],
  ["int k = 1; constexpr int id(const int& n) { return n; } int v = id(k);", "dynamic"],
  ["int g(); constexpr int f(bool b) { return b ? g() : 1; } int v = f(false);", "unknown"],
  ["int v = outside();", "unknown"],
  ["extern const int w; const int v = w; const int w = v;", "unknown"],
  ["#include <string>\nstd::string v;", "dynamic"],
  ["#include <mutex>\nstd::mutex v;", "constant"],
])("the initialization of `v` in `%s` is %s", async (fixture, timing) => {
  const program = await programOf(fixture);
  expect(program.initialization.of(definitionOf(program, "v"))).toBe(timing);
});

test.each([
  ["struct T { int n; };", "trivial", false],
  ["struct T { int n; ~T() {} };", "non-trivial", false],
  ["#include <string>\nstruct B { std::string s; }; struct T : B {};", "non-trivial", true],
  ["struct T { Outside o; };", "unknown", false],
  ["struct T { T again; ~T() {} };", "non-trivial", false],
])("the destructor of `%s` is %s", async (fixture, destruction, losesState) => {
  const program = await programOf(`${fixture} T v;`);
  const type = program.types.ofDeclaration(definitionOf(program, "v"));
  expect([program.initialization.destructionOf(type), losesStateAtExit(program, type)]).toEqual([
    destruction,
    losesState,
  ]);
});

test.each([
  ["int target = f(); int user = f();", "before"],
  ["int user = f(); int target = f();", "later"],
  ["//--- a.cpp\nint target = f();\n//--- b.cpp\nextern int target; int user = target;", "other-unit"],
  ['//--- a.h\ninline int target = f();\n//--- b.cpp\n#include "a.h"\nint user = target;', "before"],
  [
    "template <class T> struct H { static int target; }; template <class T> int H<T>::target = f(); int user;",
    "template",
  ],
])("in `%s` the target's order is %s", async (fixture, order) => {
  const program = await programOf(fixture);
  const user = definitionOf(program, "user");
  expect(orderOf(program, definitionOf(program, "target"), user, user.file)).toBe(order);
});

test("a use through a reference that a static keeps is a use of what it refers to", async () => {
  const program = await programOf(`
    int real; struct View { int& to; View(int& n) : to(n) {} }; struct Page { View view; Page(int& n) : view(n) {} };
    Page page(real); int probe() { return page.view.to; }`);
  const uses = effects(USES)(program).of(routineNamed(program, "probe"));
  expect(uses.map((use) => staticUsedBy(program, use)?.name)).toEqual(["real"]);
});

test("the finalizers of a file are its statics' destructors and its handlers", async () => {
  const program = await programOf(`
    struct T { ~T(); }; T::~T() {} T global; int plain; [[clang::no_destroy]] T kept;
    void bye() {} void f() { static T local; atexit(bye); }`);
  const finalizers = [...finalizersIn(program, program.files[0]!)];
  expect(finalizers.map(({ object, routine }) => object?.name ?? routine.name)).toEqual(["global", "local", "bye"]);
});

describe("a local static", () => {
  const ACCESSOR = "struct T { T(); }; T& one() { static T t; return t; } void mark();";

  test("knows the statics whose initializers build it", async () => {
    const program = await programOf(`${ACCESSOR} T& via() { return one(); } T& builder = via(); T other;`);
    const [local] = localStaticsIn(program, program.files[0]!);
    expect(buildersOf(program, local!.initializer).map(({ symbol }) => symbol.name)).toEqual(["builder"]);
  });

  test.each([
    ["earlier in the function", "void probe() { one(); mark(); }", true],
    ["later in the function", "void probe() { mark(); one(); }", false],
    [
      "by every caller, through recursion",
      "void back(); void probe() { mark(); back(); } void back() { probe(); } int main() { one(); back(); }",
      true,
    ],
    ["by one caller of two", "void probe() { mark(); } void f() { one(); probe(); } int main() { probe(); }", false],
  ])("asked for %s", async (_, fixture, isBuilt) => {
    const program = await programOf(`${ACCESSOR} ${fixture}`);
    const [local] = localStaticsIn(program, program.files[0]!);
    const mark = routineNamed(program, "probe")
      .eventsOf("call")
      .find(({ name }) => name === "mark")!;
    expect(isBuiltBy(program, local!, mark)).toBe(isBuilt);
  });
});

test("each initializer of a constructor has its own uses of members", async () => {
  const program = await programOf(
    "struct S { int a, b, c = 1; int get() { return c; } S() : a(get()), b(get()) { a = b; } };",
  );
  const [symbol] = program.classSymbols;
  const uses = memberUses(program, constructorRoutines(program, symbol!)[0]!, program.classes.fieldsOf(symbol!));
  expect(uses.map(({ user, used }) => `${user?.name} ${used.name}`)).toEqual(["a c", "b c"]);
});
