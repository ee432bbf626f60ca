import { expect, test } from "@jest/globals";
import { variableDeclarationsNamed } from "../../src/model/names/static-variables.js";
import { describeType } from "../../src/model/symbols/type.js";
import { programOf } from "../support/project.js";

const PICK = `
  template <class T> struct Box {};
  template <class T, class U = Box<T>> struct Pick { using type = U; };
  template <class T> struct Pick<T*, Box<T*>> { using type = T; };
  template <> struct Pick<bool, Box<bool>> { using type = char; };`;
const ALIASES = Array.from({ length: 100 }, (_, index) => `using T${index + 1} = T${index};`).join("\n");

test.each([
  ["a default template argument", `${PICK} Pick<int>::type probe;`, "Box<int>"],
  ["a partial specialization", `${PICK} Pick<long*>::type probe;`, "long"],
  ["an explicit specialization", `${PICK} Pick<bool>::type probe;`, "char"],
  ["a specialization that an outside type may select", `${PICK} Pick<Handle>::type probe;`, "?"],
  [
    "a specialization by value",
    "template <bool> struct If { using type = int; }; template <> struct If<false> { using type = char; }; If<true>::type probe;",
    "int",
  ],
  ["a reference to a reference", "template <class T> using Moved = T&&; extern Moved<int&> probe;", "int&"],
  ["a long chain of aliases", `using T0 = short;\n${ALIASES}\nT100 probe;`, "short"],
  ["aliases that stand for one another", "struct S { using A = S::B; using B = S::A; }; S::A probe;", "?"],
  ["a variable declared as its own type", "extern decltype(probe) probe;", "?"],
  ["a container's element", "std::map<int, char>::value_type probe;", "std::pair<int, char>"],
  ["a container's iterator", "std::vector<int>::const_iterator probe;", "std::iterator<const int>"],
  [
    "a deduced result",
    "template <class T> T first(const std::vector<T>&); std::vector<long> v; auto probe = first(v);",
    "long",
  ],
  [
    "a result deduced from a base",
    "template <class T> struct B {}; struct D : B<char> {}; template <class T> T f(B<T>*); D d; auto probe = f(&d);",
    "char",
  ],
])("the type of %s", async (_, fixture, type) => {
  const program = await programOf(fixture);
  expect(describeType(program.types.ofDeclaration(variableDeclarationsNamed(program, "probe")[0]!))).toBe(type);
});

test.each([
  ["int f(int); int f(char*);", "dynamic"],
  ["constexpr int f(int) { return 1; } int f(char*);", "unknown"],
])("a static that calls one of %s is %s", async (overloads, timing) => {
  const program = await programOf(`${overloads} int probe = f(outside);`);
  expect(program.initialization.of(variableDeclarationsNamed(program, "probe")[0]!)).toBe(timing);
});
