import { describe, expect, test } from "@jest/globals";
import { qualifiedName } from "../../src/model/symbols/symbols.js";
import { staticRoot, touches } from "../../src/model/evaluate/event.js";
import { variableDeclarationsNamed } from "../../src/model/names/static-variables.js";
import { effects } from "../../src/model/summaries/effects.js";
import { programOf } from "../support/project.js";

async function definitionOf(fixture: string, name: string) {
  const program = await programOf(fixture);
  return { program, definition: variableDeclarationsNamed(program, name)[0]!.symbol.definitions[0]! };
}

/** The statics that initializing `probe` reads or writes. */
async function touchedBy(fixture: string) {
  const { program, definition } = await definitionOf(fixture, "probe");
  const uses = effects({ select: touches })(program).of(program.routines.ofInitializer(definition));
  const roots = uses.flatMap(({ place }) => staticRoot(place) ?? []);
  const names = roots.map((root) => (root.kind === "local" ? root.name : qualifiedName(root)));
  return [...new Set(names)].filter((name) => name !== "probe").sort();
}

describe("lookup finds", () => {
  test.each([
    ["the innermost name", "int v; namespace a { int v; int probe = v; }", ["a::v"]],
    ["the outer name when the inner one comes later", "int v; namespace a { int probe = v; int v; }", ["v"]],
    [
      "a name by directive",
      "namespace a { int v; } namespace b { using namespace a; } using namespace b; int probe = v;",
      ["a::v"],
    ],
    [
      "a name by a block's using",
      "namespace a { int v; } int v; int f() { using a::v; return v; } int probe = f();",
      ["a::v"],
    ],
    ["a name by namespace alias", "namespace a::b { int v; } namespace c = a::b; int probe = c::v;", ["a::b::v"]],
    [
      "a member of a base",
      "struct B { static int v; }; struct D : B { static int f() { return v; } }; int v; int probe = D::f();",
      ["B::v"],
    ],
    [
      "a function by its argument",
      "namespace n { int v; struct T {}; int f(T) { return v; } } int probe = f(n::T());",
      ["n::v"],
    ],
    ["a variable written like a function", "int v; struct T { T(int); }; T probe(v);", ["v"]],
    ["no static of another file", "//--- a.cpp\nstatic int v;\n//--- b.cpp\nint probe = v;", []],
  ])("%s", async (_, fixture, names) => {
    expect(await touchedBy(fixture)).toEqual(names);
  });
});

describe("a call reaches", () => {
  const globals = "int a, b;";

  test.each([
    ["the overload that fits", 'int f(int) { return a; } int f(const char*) { return b; } int probe = f("");', ["b"]],
    [
      "no overload when the argument's type is unknown",
      "int f(int) { return a; } int f(long) { return b; } int probe = f(outside());",
      [],
    ],
    [
      "the method of the receiver's type",
      "struct A { int f() { return a; } }; struct B { int f() { return b; } }; B* make(); int probe = make()->f();",
      ["b"],
    ],
    [
      "the method of a template argument",
      "struct B { static int f() { return b; } }; template <class T> int g() { return T::f(); } int probe = g<B>();",
      ["b"],
    ],
    [
      "the method of a deduced argument",
      "struct B { int f() const { return b; } }; template <class T> int g(const T& t) { return t.f(); } int probe = g(B());",
      ["b"],
    ],
    [
      "the right specialization",
      "template <class> struct S { S() { a++; } }; template <> struct S<int> { S() { b++; } }; S<int> probe;",
      ["b"],
    ],
    ["through a smart pointer", "struct B { int f() { return b; } }; int probe = std::make_unique<B>()->f();", ["b"]],
    ["the destructor of a local", "struct G { ~G() { a++; } }; int f() { G g; return 0; } int probe = f();", ["a"]],
    ["a literal's operator", 'int operator""_n(unsigned long long) { return a; } int probe = 3_n;', ["a"]],
    [
      "the element that a map's subscript makes",
      "struct E { int n = b; }; int f() { std::map<int, E> m; return m[1].n; } int probe = f();",
      ["b"],
    ],
    ["a conversion function", "struct C { operator int() const { return a; } }; int probe = C();", ["a"]],
    ["what a returned reference stands for", "int& pick(int& x) { return x; } int probe = pick(b);", ["b"]],
    [
      "both sides of a cycle",
      "int g(); int f() { return a + g(); } int g() { return b + f(); } int probe = f();",
      ["a", "b"],
    ],
  ])("%s", async (_, fixture, names) => {
    expect(await touchedBy(globals + fixture)).toEqual(names);
  });
});

test.each([
  ["aliases", "using A = B; using B = A; typedef A C; C probe = C::x;"],
  ["bases", "struct B; struct A : B {}; struct B : A { B() { f(); } }; B probe;"],
  ["members", "struct A { A a; }; A probe;"],
  ["templates", "template <class T> int f(T) { return f<T*>(0) + f<const T*>(0); } int probe = f(1);"],
  ["deduced types", "auto probe = probe + 1;"],
])("a cycle of %s ends", async (_, fixture) => {
  expect(await touchedBy(fixture)).toEqual([]);
});
