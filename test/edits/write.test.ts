import { chmodSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@jest/globals";
import { replaceFiles } from "../../src/edits/write.js";
import { folderWith } from "../support/folder.js";

const changeOf = (path: string) => ({ path, before: Buffer.from("old"), after: Buffer.from("new") });

test("replaces a file, keeps its mode and leaves nothing behind", () => {
  const root = folderWith({ "a.cc": "old" });
  const file = join(root, "a.cc");
  chmodSync(file, 0o764);
  replaceFiles(root, [changeOf("a.cc")]);
  expect([readFileSync(file, "utf8"), statSync(file).mode & 0o777, readdirSync(root)]).toEqual([
    "new",
    0o764,
    ["a.cc"],
  ]);
});

test.each([
  ["../outside/b.cc", "it is outside the folder"],
  ["link.cc", "it is behind a symbolic link"],
  ["linked/b.cc", "it is behind a symbolic link"],
  ["edited.cc", "it has changed since it was read"],
  ["missing.cc", "no such file or directory"],
])("writes no file at all when one is %s", (path, cause) => {
  const folder = folderWith({ "root/a.cc": "old", "root/edited.cc": "edited", "outside/b.cc": "old" });
  const root = join(folder, "root");
  symlinkSync("../outside/b.cc", join(root, "link.cc"));
  symlinkSync("../outside", join(root, "linked"));
  expect(() => replaceFiles(root, [changeOf("a.cc"), changeOf(path)])).toThrow(`cannot write ${path}: ${cause}`);
  expect(["root/a.cc", "outside/b.cc"].map((file) => readFileSync(join(folder, file), "utf8"))).toEqual(["old", "old"]);
});
