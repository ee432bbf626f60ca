import { expect, test } from "@jest/globals";
import { fileIndex } from "../../../src/model/files/file-index.js";
import { programOf } from "../../support/project.js";

async function partsOf(fixture: string) {
  const [file] = (await programOf(fixture)).files;
  return file.parts.map((part) => ({
    key: part.key,
    text: file.textOf(part),
    bodies: part.bodies.map((body) => file.textOf(body)),
  }));
}

test("each declaration at namespace scope is a part, with its members and its template head", async () => {
  expect(await partsOf("namespace n { int a, b; template <class T> void f() { g(); } }")).toMatchObject([
    { text: "int a, b;", bodies: [] },
    { text: "template <class T> void f() { g(); }", bodies: ["{ g(); }"] },
  ]);
  expect(await partsOf("struct S { S() : m(1) {} int get() { return m; } int m; };")).toMatchObject([
    { bodies: ["m(1) {}", "{ return m; }"] },
  ]);
});

test.each([
  ["a class", "void f() { struct Local {}; }"],
  ["a directive", "void f() {\n#define A 1\n}"],
])("a body that holds %s cannot change apart from its declaration", async (_, text) => {
  expect(await partsOf(text)).toMatchObject([{ bodies: [] }]);
});

test("a part keeps its key when others come and go, and overloads have keys of their own", async () => {
  const keys = async (text: string) => (await partsOf(text)).map(({ key }) => key);
  const before = await keys("void f(); void f(int);");
  expect(new Set(before).size).toBe(2);
  expect((await keys("int added; void f(); void f(int);")).slice(1)).toEqual(before);
});

test("an index gives each file under a key once, in path order", async () => {
  const filesDeclaring = fileIndex("test: declared names", (_, file) => file.declarations.map(({ name }) => name));
  const program = await programOf(`
    //--- b.cpp
    void f(); void f(int); int x;
    //--- a.cpp
    void f();`);
  const pathsUnder = (key: string) => filesDeclaring(program, key).map(({ path }) => path);
  expect(["f", "x", "absent"].map(pathsUnder)).toEqual([["a.cpp", "b.cpp"], ["b.cpp"], []]);
});
