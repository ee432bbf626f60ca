import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "@jest/globals";
import { commitSnapshot } from "../../src/snapshot/git-commit.js";
import { mergeBaseOf, renamesSince } from "../../src/snapshot/git-history.js";
import { blobIdOf, bytesOf } from "../../src/snapshot/snapshot.js";
import { folderWith } from "../support/folder.js";
import { commitIn, gitIn, repositoryWith } from "../support/git.js";

const UTF16 = Buffer.from("\ufeffint b;\n", "utf16le");
const root = repositoryWith({ "top.cc": "", "lib/a\n\té.cc": "int a;\n", "lib/b.cc": UTF16, "lib/empty.h": "" });
const lib = join(root, "lib");
symlinkSync("b.cc", join(lib, "link.cc"));
const base = commitIn(root);
commitIn(root, { "later.cc": "int later;\n" });
gitIn(root, "checkout", "-b", "topic", base);
gitIn(lib, "mv", "a\n\té.cc", "moved.cc");
commitIn(root, { "lib/b.cc": "changed" });

describe("the merge base", () => {
  test("is where the branch left the ref, not the ref's tip", () => {
    expect([mergeBaseOf(root, "main"), mergeBaseOf(lib, "HEAD~1")]).toEqual([base, base]);
  });

  test.each(["nope", "--all", "", "main..topic", "^main", "main:top.cc", "main; true"])("needs a commit: %j", (ref) => {
    expect(() => mergeBaseOf(root, ref)).toThrow(`git knows no commit "${ref}"`);
  });

  test("in a shallow clone, says how to get the history", () => {
    const clone = folderWith();
    gitIn(clone, "clone", "--depth=1", "--no-single-branch", pathToFileURL(root).href, ".");
    expect(() => mergeBaseOf(clone, "origin/main")).toThrow("git fetch --unshallow");
  });
});

test("renames are relative to the folder", () => {
  expect([...renamesSince(lib, base)]).toEqual([["a\n\té.cc", "moved.cc"]]);
});

describe("a commit's snapshot", () => {
  test("has the exact bytes under the folder, and skips links", async () => {
    const snapshot = commitSnapshot(lib, base);
    const { blobs } = await snapshot.open(snapshot.paths);
    expect(blobs.map((blob) => [blob.path, Buffer.from(bytesOf(blob))])).toEqual([
      ["a\n\té.cc", Buffer.from("int a;\n")],
      ["b.cc", UTF16],
      ["empty.h", Buffer.alloc(0)],
    ]);
    expect(snapshot.skipped).toEqual([{ path: "link.cc", reason: "a symbolic link" }]);
  });

  test("shares the contents that are already held", async () => {
    const held = { path: "elsewhere.cc", id: blobIdOf(UTF16), size: UTF16.length, content: { bytes: UTF16 } };
    const { blobs } = await commitSnapshot(lib, base, [held]).open(["b.cc"]);
    expect(blobs[0]!.content).toBe(held.content);
  });
});
