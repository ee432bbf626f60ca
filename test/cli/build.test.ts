import { describe, expect, test } from "@jest/globals";
import { folderWith, writeFiles } from "../support/folder.js";
import { repositoryWith } from "../support/git.js";
import { ORDER_BUG, ORDER_FINDING, placesIn, staticwise } from "./run.js";

const lists = (kind: string) => `project(shop CXX)
option(WITH_TOOLS "" OFF)
find_package(ZLIB)
add_library(paths ${kind} src/paths.cpp)
target_compile_features(paths PUBLIC cxx_std_20)
target_compile_definitions(paths PUBLIC LEVEL=\${LEVEL})
target_link_libraries(paths PUBLIC m)
add_executable(shop src/main.cpp src/cache.cpp)
target_link_libraries(shop PRIVATE paths)
if(ZLIB_FOUND)
  target_compile_definitions(shop PRIVATE ZIPPED)
endif()
if(WITH_TOOLS)
  add_executable(tool src/tool.cpp)
  target_sources(shop PRIVATE src/hooks.cpp)
endif()
`;
const SHOP = {
  ...ORDER_BUG,
  "src/main.cpp": "int main() {}\n",
  "src/tool.cpp": "int main() {}\n",
  "src/hooks.cpp": "",
  "CMakeLists.txt": lists("STATIC"),
  ".github/staticwise.yml": "build-options: { LEVEL: 1.10 }",
};
const jsonOf = (folder: string, ...args: string[]) => JSON.parse(staticwise(folder, [...args, "--format=json"]).stdout);

describe("targets", () => {
  const folder = folderWith({ ...SHOP, "tools.yml": "build-options: { WITH_TOOLS: true }" });

  test("gives the default configuration as JSON", () => {
    const common = { default: true, standard: "c++20" };
    expect(jsonOf(folder, "targets")).toEqual({
      version: 1,
      unread: [],
      targets: [
        { ...common, name: "paths", kind: "static", sources: ["src/paths.cpp"], links: ["m"], defines: ["LEVEL=1.10"] },
        {
          ...common,
          name: "shop",
          kind: "executable",
          sources: ["src/cache.cpp", "src/main.cpp"],
          links: ["paths"],
          defines: ["ZIPPED", "LEVEL=1.10"],
        },
        {
          name: "tool",
          kind: "executable",
          default: false,
          sources: ["src/tool.cpp"],
          links: [],
          standard: null,
          defines: [],
        },
      ],
    });
  });

  test("follows `build-options`, and for a file lists the targets that build it", () => {
    const { targets } = jsonOf(folder, "targets", "src/tool.cpp", "--config", "tools.yml");
    expect(targets).toMatchObject([{ name: "tool", default: true }]);
  });

  test("marks for people what is not sure", () => {
    const { stdout } = staticwise(folder, ["targets"]);
    expect(stdout).toContain("  sources   src/cache.cpp src/main.cpp\n            [optional] src/hooks.cpp\n");
    expect(stdout).toMatch(
      /\[perhaps\] ZIPPED.*tool: executable \[optional\].*Build: CMake from CMakeLists.txt, 3 targets/s,
    );
  });

  test("wraps long lists, spells out control characters, and says what it could not read", () => {
    const defines = Array.from({ length: 30 }, (_, index) => `FLAG_${index}`).join(" ");
    const text = `add_library(a a.cpp)\ntarget_compile_definitions(a PRIVATE ${defines} "B=\u001bc")\nadd_subdirectory(gone)`;
    const { stdout } = staticwise(folderWith({ "CMakeLists.txt": text, "a.cpp": "" }), ["targets"]);
    expect(stdout).toMatch(/B=<U\+001B>c.*Not read:\n {2}CMakeLists.txt:3: /s);
    expect(stdout.split("\n").filter((line) => line.length > 80)).toEqual([]);
  });

  test("says when there is no build", () => {
    expect(staticwise(folderWith(ORDER_BUG), ["targets"])).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^No build was found/),
    });
  });
});

describe("--compile-commands", () => {
  const entry = {
    directory: "/ci/out",
    file: "/ci/src/cache.cpp",
    command: "c++ -std=c++14 -DA=1 -c ../src/cache.cpp",
  };
  const folder = folderWith({ ...SHOP, "db.json": JSON.stringify([entry]), "bad.json": "[" });

  test("takes the place of the build files", () => {
    const { targets } = jsonOf(folder, "targets", "--compile-commands", "db.json");
    expect(targets).toMatchObject([{ sources: ["src/cache.cpp"], standard: "c++14", defines: ["A=1"] }]);
    const { build } = jsonOf(folder, "check", "--compile-commands", "db.json");
    expect(build).toMatchObject({ roots: [{ system: "compilation database" }], targets: 1, unread: 0 });
  });

  test.each([
    ["gone.json", "cannot read gone.json"],
    ["src", "it is not a file"],
    ["bad.json", "is not JSON"],
  ])("refuses %s", (file, cause) => {
    expect(staticwise(folder, ["check", "--compile-commands", file])).toEqual({
      status: 2,
      stdout: "",
      stderr: expect.stringContaining(cause),
    });
  });
});

test("the report counts what it leaves out, and follows the evidence with a warm cache", () => {
  const copies = Object.fromEntries(Object.entries(ORDER_BUG).map(([path, text]) => [`out/${path}`, text]));
  const folder = folderWith({ ...SHOP, ...copies, "out/CMakeCache.txt": "", ".gitattributes": "" });
  expect(placesIn(folder)).toEqual([ORDER_FINDING]);
  writeFiles(folder, { ".gitattributes": "cache.cpp linguist-vendored" });
  const { findings, files } = jsonOf(folder, "check");
  expect([findings, files.unreported]).toEqual([
    [],
    [
      { folder: "out", kind: "generated", reason: "a build tree", files: 3, findings: 0 },
      { folder: "src", kind: "vendored", reason: ".gitattributes", files: 1, findings: 1 },
    ],
  ]);
  expect(staticwise(folder, ["check"]).stdout).toBe(`Not reported: 3 generated files in out (a build tree)
Not reported: vendored file src/cache.cpp (.gitattributes), with 1 finding
Build: CMake from CMakeLists.txt, 3 targets.
No findings in 6 files, read as c++20. 4 files not reported (3 generated, 1 vendored).
`);
});

test("--diff reports what a change to the build alone brings", () => {
  const folder = repositoryWith({ ...SHOP, "CMakeLists.txt": lists("SHARED") });
  expect(placesIn(folder)).toEqual([]);
  writeFiles(folder, { "CMakeLists.txt": lists("STATIC") });
  expect(placesIn(folder, "--diff", "main")).toEqual([ORDER_FINDING]);
});
