import { expect, test } from "@jest/globals";
import { keepPlaces } from "../../src/core/repeats.js";
import { introducedFindings } from "../../src/pull-request/decide/compare.js";
import { analyzeFiles, settingsFor } from "../support/project.js";

async function findingsWith(users: string) {
  const files = [...users].map((name): [string, string] => [`${name}.cpp`, `extern int root;\nint ${name} = root;`]);
  const all = new Map([...files, ["root.cpp", "int count();\nint root = count();"]]);
  return (await analyzeFiles(all, settingsFor(["init-order"]))).findings;
}

test("one cause in many places is one finding, which lists a few and counts the rest", async () => {
  const findings = await findingsWith("abcdefgh");
  expect(findings.map(({ path }) => path)).toEqual(["a.cpp"]);
  expect(findings[0]!.trace.at(-1)).toEqual({
    path: "f.cpp",
    line: 2,
    note: "the same happens here, and in 2 more places",
  });
});

test("a later place is reported, with its own evidence and the fix, when the first is filtered out", async () => {
  const kept = keepPlaces(await findingsWith("abc"), ({ path }) => path !== "a.cpp");
  expect(kept).toMatchObject([{ path: "b.cpp", message: expect.stringContaining("`b`"), fix: { safety: "unsafe" } }]);
  expect(kept[0]!.trace.map(({ path }) => path)).toEqual(["b.cpp", "root.cpp", "c.cpp"]);
});

test("a new place of an old cause is introduced, and mending one place introduces nothing", async () => {
  expect(introducedFindings(await findingsWith("ac"), await findingsWith("abc"))).toMatchObject([{ path: "b.cpp" }]);
  expect(introducedFindings(await findingsWith("abc"), await findingsWith("bc"))).toEqual([]);
});
