import { expect, test } from "@jest/globals";
import { programOf } from "../support/project.js";

async function pathsWhere(question: "isPublic" | "isHarness", fixture: string) {
  const { files, built } = await programOf(fixture);
  return files.filter((file) => built[question](file)).map(({ path }) => path);
}

const LIBRARY = `
//--- api/shape.h
int area();
//--- src/inner.h
int side();
//--- src/shape.cpp
#include "inner.h"
int area() { return side(); }`;
const withBuild = (lines: string, more = "") =>
  `//--- CMakeLists.txt\nadd_library(shape src/shape.cpp)\n${lines}${LIBRARY}\n${more}`;
const OFFER = "target_include_directories(shape PUBLIC api)";
const APP = "//--- app.cpp\nint main() {}";

test.each([
  ["what the build installs", withBuild("install(FILES api/shape.h DESTINATION include)", APP), ["api/shape.h"]],
  ["the include folder of the product", withBuild(OFFER), ["api/shape.h"]],
  ["nothing of a program's own library", withBuild(`${OFFER}\nadd_executable(app app.cpp)`, APP), []],
  ["the usual folder, with no build", LIBRARY.replace("api/", "include/"), ["include/shape.h"]],
  ["a library of headers", "//--- one.h\nint f();\n//--- test/t.cpp\nint main() {}", ["one.h"]],
])("public headers are %s", async (_, fixture, paths) => {
  expect(await pathsWhere("isPublic", fixture)).toEqual(paths);
});

test("a harness is known by its target, its entry point, or else its path", async () => {
  const fixture = withBuild(
    "add_executable(probe probe.cpp)\nadd_test(NAME probe COMMAND probe)\ntarget_sources(shape PRIVATE test_card.cpp)",
    `//--- probe.cpp\nint main() {}\n//--- test_card.cpp\nint card;\n//--- tests/old.cpp\nint old;
//--- feed.cpp\nextern "C" int LLVMFuzzerTestOneInput(const char*, long) { return 0; }`,
  );
  expect(await pathsWhere("isHarness", fixture)).toEqual(["feed.cpp", "probe.cpp", "tests/old.cpp"]);
});

const FUNCTION = "template <class T> T twice(T t) { return HERE; }";
const CLASS =
  "template <class T> struct Box { Box(); T peek(); };\ntemplate <class T> T Box<T>::peek() { return HERE; }";

test.each([
  [`${FUNCTION} // twice`, true],
  [`${FUNCTION}\nint four = twice(2);`, false],
  [`${FUNCTION}\ntemplate int twice(int);`, false],
  [`${FUNCTION}\n#define TWICE twice`, false],
  [CLASS, true],
  [`${CLASS}\nint take(Box<int> box) { return box.peek(); }`, false],
  [`${CLASS}\nBox<int> box;`, true],
  ["template <class T> struct Box { virtual T peek() { return HERE; } };\nBox<int> box;", false],
  ["template <class T> struct list { list() { HERE; } };\nstd::list<int> numbers;", true],
  ["template <class T> T operator-(T t) { return HERE; }", false],
  [`//--- include/twice.h\n${FUNCTION}`, false],
])("whether nothing instantiates %j: %s", async (fixture, isUnused) => {
  const { files, built } = await programOf(fixture);
  expect(built.isNeverInstantiated({ file: files[0], start: files[0].text.indexOf("HERE") })).toBe(isUnused);
});
