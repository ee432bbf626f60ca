import { expect, test } from "@jest/globals";
import picomatch from "picomatch";
import { ignoredGlobs, restoredFolders } from "../../src/config/ignore.js";

test.each([
  [["generated/**", "!vendor"], "generated/a.cc", "src/generated/a.cc"],
  [["generated/"], "src/generated/a/b.cc", "src/generated.cc"],
  [["*.pb.{h,cc}"], "src/a.pb.h", "src/a.h"],
  [["/gen"], "gen/a.cc", "src/gen/a.cc"],
  [["./src/old.cc"], "src/old.cc", "lib/src/old.cc"],
  [["src\\gen\\**"], "src/gen/a.cc", "src/a.cc"],
  [["c++ (old)/**"], "c++ (old)/a.cc", "c++ old/a.cc"],
])("with %j, %s is ignored and %s is not", (patterns, ignored, reported) => {
  const matches = picomatch(ignoredGlobs(patterns), { dot: true });
  expect([matches(ignored), matches(reported)]).toEqual([true, false]);
});

test("a folder is restored by its name, however that is spelled", () => {
  expect(restoredFolders(["!vendor/**", "deps", "!**/extern/"])).toEqual(["vendor", "extern"]);
});
