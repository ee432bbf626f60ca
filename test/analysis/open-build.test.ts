import { expect, test } from "@jest/globals";
import { openBuild } from "../../src/analysis/open-build.js";
import { OpenedFiles } from "../../src/analysis/opened-files.js";
import { Store } from "../../src/analysis/store.js";
import { FolderSnapshot } from "../../src/snapshot/folder.js";
import { memorySnapshot } from "../../src/snapshot/memory.js";
import { folderWith } from "../support/folder.js";

const FILES = {
  "CMakeLists.txt": `file(STRINGS listed more)
    add_library(a a.cpp \${more})
    add_library(b b.cpp)
    target_link_libraries(a b m)
    target_link_libraries(b a)`,
  listed: "c.cpp\n",
  "a.cpp": "",
  "b.cpp": "",
  "c.cpp": "",
  "d.cpp": "",
};

const buildOf = (files: Record<string, string>, store?: Store, buildOptions = {}) =>
  openBuild(new OpenedFiles(memorySnapshot(new Map(Object.entries(files)))), { buildOptions }, store);

test("a file that a build file names is read, whether or not opening it has to wait", async () => {
  const waited = await buildOf(FILES);
  expect(waited.targets[0].sources.map(({ value }) => value)).toEqual(["a.cpp", "c.cpp"]);
  expect(await openBuild(new OpenedFiles(new FolderSnapshot(folderWith(FILES))), {})).toEqual(waited);
});

test.each([
  ["nothing", FILES, {}],
  ["a file that it named", { ...FILES, listed: "d.cpp\n" }, {}],
  ["an option", FILES, { BUILD_SHARED_LIBS: "ON" }],
  ["which files there are", Object.fromEntries(Object.entries(FILES).filter(([path]) => path !== "c.cpp")), {}],
])("a stored build is right after a change to %s", async (_, files, options) => {
  const store = new Store();
  await buildOf(FILES, store);
  const build = await buildOf(files, store, options);
  expect(build).toEqual(await buildOf(files, undefined, options));
  expect(build.targets[0].links[0].target).toBe(build.targets[1]);
});

test("a chain of files that each name the next is cut short, and the report says where", async () => {
  const chain = Object.fromEntries([0, 1, 2, 3, 4, 5].map((index) => [`part${index}`, `include(./part${index + 1})`]));
  const { unread } = await buildOf({ ...chain, "CMakeLists.txt": "include(./part0)" });
  expect(unread).toContainEqual({ path: "part4", line: 1, reason: expect.stringContaining("stopped at 5") });
});
