import { expect, test } from "@jest/globals";
import { ourReviews, review, reviewed } from "./harness.js";
import { cache, COUNTER, PATHS } from "./programs.js";

const CODE = { ...PATHS, "cache.cpp": cache() };
const lists = (kind: string) => ({
  "CMakeLists.txt": `project(app CXX)
add_library(paths ${kind} paths.cpp)
add_executable(app main.cpp cache.cpp)
target_link_libraries(app PRIVATE paths)\n`,
});

test("making a library static brings a finding, which the review lists and a later push takes back", async () => {
  const { pull, check } = await reviewed({ ...CODE, ...lists("SHARED") }, { "main.cpp": "int main() {}\n" });
  expect(check.output.title).toBe("No new findings");
  expect(check.output.summary).toContain("Build: CMake from `CMakeLists.txt`, 2 targets.");

  pull.push({ ...lists("STATIC"), "main.cpp": CODE["main.cpp"] });
  expect(await review(pull)).toMatchObject({
    conclusion: "failure",
    annotations: [{ path: "cache.cpp", title: "Staticwise: init-order" }],
  });
  expect(ourReviews(pull).map(({ body }) => body)).toEqual([expect.stringContaining("cacheDir")]);

  pull.push({ ...lists("SHARED"), "main.cpp": "int main() {}\n" });
  expect((await review(pull)).output.title).toBe("No new findings · 1 fixed");
});

test("a list of sources in a text file is a build file too", async () => {
  const build = { "CMakeLists.txt": "include(sources.txt)\nadd_executable(app ${ALL})\n" };
  const base = { ...COUNTER, ...build, "sources.txt": "set(ALL main.cpp counter.cpp count.cpp)" };
  const split = {
    "counter.cpp": '#include "counter.h"\nint Counter::next() { return ++count; }\n',
    "count.cpp": '#include "counter.h"\nint Counter::count = 0;\n',
  };
  const { check } = await reviewed({ ...base, ...split }, { "sources.txt": "set(ALL main.cpp counter.cpp)" });
  expect(check.annotations).toMatchObject([{ path: "counter.h", title: "Staticwise: undefined-static-member" }]);
});

test.each([
  [".gitattributes", "lib/** linguist-vendored"],
  ["lib/LICENSE.md", "Copyright 2020 Moon Tables"],
])("code that becomes ours when %s changes is reviewed", async (path, text) => {
  const library = Object.fromEntries(Object.entries(CODE).map(([name, code]) => [`lib/${name}`, code]));
  const { check } = await reviewed({ ...library, "own.h": "", [path]: text }, { [path]: "\n" });
  expect(check.output.title).toBe("1 error");
  expect(check.output.summary).toContain("Build: none found. The programs were inferred");
});

test("the summary says that a changed file is not reported, and why", async () => {
  const { check } = await reviewed(PATHS, { "cache.cpp": `// @generated\n${cache()}` });
  expect(check.output.summary).toContain("1 file not reported (1 generated), 1 of them changed here");
  expect(check.output.summary).toContain("- generated file `cache.cpp` (a generator's banner), with 1 finding");
});
