import { expect, test } from "@jest/globals";
import { readFixes } from "../../../src/pull-request/run/contents.js";
import { memorySnapshot } from "../../../src/snapshot/memory.js";
import { finding, fixOf } from "../decide/sample.js";

async function keptFixes(findings, size = 7) {
  const snapshot = memorySnapshot(new Map([["a.cpp", "int a;\n"]]));
  const read = await readFixes(findings, snapshot, new Map([["a.cpp", { size }]]));
  return read.findings.map(({ fix }) => fix !== null);
}

const fixedAt = (path, line, severity = "error") => finding({ severity, fix: fixOf([path, line, 1, line, 1, "x"]) });

test("a fix that does not fit its file costs only itself", async () => {
  expect(await keptFixes([fixedAt("a.cpp", 9), fixedAt("gone.cpp", 1), fixedAt("a.cpp", 1)])).toEqual([
    false,
    false,
    true,
  ]);
});

test("the worst findings get the budget for fixes", async () => {
  expect(await keptFixes([fixedAt("a.cpp", 1, "note"), fixedAt("a.cpp", 1)], 5 * 2 ** 20)).toEqual([false, true]);
});
