import { expect, test } from "@jest/globals";
import { settingsOf } from "../../src/build/compiler-flags.js";
import { pathFrom } from "../../src/build/file-tree.js";
import type { Item } from "../../src/build/target.js";

const always = (line: string): Item[] => line.split(" ").map((value) => ({ value, presence: "always" }));
const read = (flags: Item[]) => settingsOf(flags, (path) => pathFrom("lib", path));

test("defines are joined or apart, and -U takes back earlier ones", () => {
  expect(read(always("-DA -D B=2 /DC#3 -DE -UE -UF -DF -o /Data -D")).defines).toEqual(always("A B=2 C=3 F"));
});

test("a -U that only an option gives leaves the define as the default", () => {
  const { defines } = read([...always("-DA"), { value: "-UA", presence: "optional" }]);
  expect(defines).toEqual([{ value: "A", presence: "default" }]);
});

test("include folders come in the order of search, without those outside", () => {
  const { includeFolders } = read(always("-isystem c -I../b -I/usr/include /I . -iquote a"));
  expect(includeFolders).toEqual(always("lib/a b lib lib/c"));
});

test("of standards in doubt the oldest holds, and visibility in doubt is not hidden", () => {
  const flags = ["-std=c++14", "-std=c++20", "-fvisibility=hidden"].map((value): Item => ({
    value,
    presence: "perhaps",
  }));
  expect(read(flags)).toEqual({ defines: [], includeFolders: [], standard: "c++14" });
});

test("the last C++ standard and visibility of the default build hold", () => {
  const flags = always("-std=c++11 -std=gnu++1z -std=c99 -fvisibility=hidden");
  flags.push({ value: "-std=c++20", presence: "optional" });
  expect(read(flags)).toMatchObject({ standard: "c++17", hidesSymbols: true });
  expect(read(always("/std:c++latest -fvisibility=default"))).toMatchObject({ standard: "c++23", hidesSymbols: false });
});
