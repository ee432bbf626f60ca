import { rmSync, symlinkSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "@jest/globals";
import { FolderSnapshot, LARGEST_READ } from "../../src/snapshot/folder.js";
import { bytesOf } from "../../src/snapshot/snapshot.js";
import { folderWith, writeFiles } from "../support/folder.js";
import { commitIn, gitIn, repositoryWith } from "../support/git.js";

const FILES = {
  ".gitignore": "\ufeffbuild/\r\n*.gen.h\r\n/top.cc\r\n",
  "top.cc": "",
  "build/a.cc": "",
  "build/deep/b.cc": "",
  "src/.gitignore": "!kept.gen.h\nlocal.cc\n",
  "src/top.cc": "",
  "src/kept.gen.h": "",
  "src/lost.gen.h": "",
  "src/local.cc": "",
  "src/build/c.cc": "",
  "local.cc": "",
  "naïve name.cc": "",
};

const sourcesOf = (root: string, named?: string[]) =>
  new FolderSnapshot(root, named).paths.filter((path) => !path.endsWith(".gitignore"));

function untracked(files: Record<string, string>) {
  const folder = repositoryWith({});
  writeFiles(folder, files);
  return folder;
}

describe.each([
  ["no git", folderWith],
  ["committed files", repositoryWith],
  ["untracked files", untracked],
])("with %s", (_, create) => {
  const root = create(FILES);
  const visible = ["local.cc", "naïve name.cc", "src/kept.gen.h", "src/top.cc"];

  test(".gitignore is honoured", () => {
    expect(sourcesOf(root)).toEqual(visible);
  });

  test("what is named is listed though it is ignored, and its neighbours are not", () => {
    expect(sourcesOf(root, ["build/deep", "top.cc"])).toEqual(["build/deep/b.cc", ...visible, "top.cc"]);
    expect(sourcesOf(root, ["build/a.cc"])).toEqual(["build/a.cc", ...visible]);
  });

  test("an ignored folder can be the root", () => {
    expect(sourcesOf(join(root, "build"))).toEqual(["a.cc", "deep/b.cc"]);
    expect(sourcesOf(join(root, "build/deep"))).toEqual(["b.cc"]);
  });
});

describe("in a repository", () => {
  test("a tracked file is listed whatever .gitignore says, unless it was deleted", () => {
    const root = repositoryWith({ "build/kept.cc": "", "gone.cc": "" });
    commitIn(root, FILES);
    rmSync(join(root, "gone.cc"));
    expect(sourcesOf(root).filter((path) => /build|gone/.test(path))).toEqual(["build/kept.cc"]);
  });

  test("the .gitignore above the root holds", () => {
    expect(sourcesOf(join(repositoryWith(FILES), "src"))).toEqual(["kept.gen.h", "top.cc"]);
  });

  test("an inner repository is said to be skipped", () => {
    const root = untracked({ "a.cc": "", "inner/b.cc": "" });
    gitIn(join(root, "inner"), "init");
    const skipped = [{ path: "inner", reason: "a submodule or another repository" }];
    expect(new FolderSnapshot(root)).toMatchObject({ paths: ["a.cc"], skipped });
  });
});

test("links to C++ and to folders are said to be skipped, and never followed", () => {
  const root = folderWith({ "a.cc": "" });
  for (const [name, target] of Object.entries({ "b.cc": "a.cc", "dangling.h": "none", loop: ".", README: "a.cc" })) {
    symlinkSync(target, join(root, name));
  }
  const skipped = ["b.cc", "dangling.h", "loop"].map((path) => ({ path, reason: "a symbolic link" }));
  expect(new FolderSnapshot(root)).toMatchObject({ paths: ["a.cc"], skipped });
});

test("only opened files are read, with git's ids, and they keep their bytes", async () => {
  const root = folderWith({ "a.cc": "int a;\n", "b.cc": "" });
  const snapshot = new FolderSnapshot(root);
  const id = gitIn(root, "hash-object", "a.cc");
  await snapshot.open(["a.cc"]);
  writeFiles(root, { "a.cc": "changed" });
  const [blob] = (await snapshot.open(["a.cc"])).blobs;
  expect([blob!.id, bytesOf(blob!).toString(), [...snapshot.opened.keys()]]).toEqual([id, "int a;\n", ["a.cc"]]);
});

test("a file that cannot be read is skipped with its cause", async () => {
  const root = folderWith({ "gone.cc": "", "huge.cc": "" });
  const snapshot = new FolderSnapshot(root);
  rmSync(join(root, "gone.cc"));
  truncateSync(join(root, "huge.cc"), LARGEST_READ + 1);
  expect(await snapshot.open(snapshot.paths)).toEqual({
    blobs: [],
    skipped: [
      { path: "gone.cc", reason: "no such file or directory" },
      { path: "huge.cc", reason: "larger than 64 MiB" },
    ],
  });
});
