import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { buildFromCompileCommands } from "../../src/build/compile-commands.js";
import { treeOf } from "../support/build.js";

const files = treeOf(new Map(["main.cpp", "src/main.cpp", "src/a.cpp", "src/b.cpp", "inc/a.h"].map((at) => [at, ""])));
const values = (items: { value: string }[]) => items.map(({ value }) => value);
const targetsOf = (entries: unknown) =>
  buildFromCompileCommands(JSON.stringify(entries), "/home/me/app", files).targets.map((target) => ({
    ...target,
    sources: values(target.sources),
    defines: values(target.defines),
    includeFolders: values(target.includeFolders),
  }));

test("a command and a list of arguments with equal flags make one open-ended target", () => {
  const directory = "/home/me/app/out";
  expect(
    targetsOf([
      { directory, file: "../src/a.cpp", command: `c++ -DN=\\"x\\" '-DM=1 + 2' -I../inc -std=c++20 -c ../src/a.cpp` },
      { directory, file: "../src/b.cpp", arguments: ["c++", '-DN="x"', "-DM=1 + 2", "-I", "../inc", "-std=c++20"] },
      { directory, file: "generated.cpp", command: "c++ -c generated.cpp" },
    ]),
  ).toMatchObject([
    {
      kind: "object",
      isOpenEnded: true,
      sources: ["src/a.cpp", "src/b.cpp"],
      defines: ['N="x"', "M=1 + 2"],
      includeFolders: ["inc"],
      standard: "c++20",
    },
  ]);
});

test("CMake's object folders name the targets, and other flags part them", () => {
  const entry = (file: string, flags: string) => ({ directory: "/home/me/app", file, command: `c++ ${flags}` });
  expect(
    targetsOf([
      entry("src/a.cpp", "-o src/CMakeFiles/core.dir/a.o"),
      entry("src/b.cpp", "-DB -o src/CMakeFiles/core.dir/b.o"),
      { ...entry("main.cpp", ""), output: "CMakeFiles/app.dir/main.o" },
    ]).map(({ name }) => name),
  ).toEqual(["core", "core#2", "app"]);
});

test("a database from another machine is moved to the place that explains most files", () => {
  const entries = ["/Data/ci/src/main.cpp", "/Data/ci/src/a.cpp"].map((file) => ({
    directory: "/build",
    file,
    command: `c++ -I/Data/ci -I/Data/cider -c ${file}`,
  }));
  expect(targetsOf(entries)).toMatchObject([
    { sources: ["src/main.cpp", "src/a.cpp"], includeFolders: [""], defines: [] },
  ]);
});

test("a database from Windows is read", () => {
  const command = String.raw`cl.exe /DWIN /IC:\w\inc /std:c++17 /FoCMakeFiles\app.dir\a.obj /c C:\w\src\a.cpp`;
  expect(targetsOf([{ directory: "c:\\w\\out", file: "C:\\w\\src\\a.cpp", command }])).toMatchObject([
    { name: "app", sources: ["src/a.cpp"], defines: ["WIN"], includeFolders: ["inc"], standard: "c++17" },
  ]);
});

test.each([
  ["[{", /is not JSON/],
  ["{}", /not a list/],
  ["[]", /is empty/],
  ["[null]", /entry 1 .* no "file"/],
  ['[{"file": "main.cpp"}]', /no "command" or "arguments"/],
  ['[{"file": "/x/other.cpp", "command": "c++"}]', /no file of this repository .*\/x\/other.cpp/],
])("%s is refused with its cause", (text, cause) => {
  expect(() => buildFromCompileCommands(text, "/app", files)).toThrow(cause);
});

test("any command line leaves its file in a target", () => {
  const piece = fc.constantFrom(..."-D -I -U -o A = .. / \\ ' \" $ -std= c++17".split(" "), " ");
  fc.assert(
    fc.property(fc.array(piece), (pieces) => {
      expect(targetsOf([{ file: "main.cpp", command: pieces.join("") }])).toMatchObject([{ sources: ["main.cpp"] }]);
    }),
    { seed: 14 },
  );
});
