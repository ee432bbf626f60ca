import { spawnSync } from "node:child_process";
import { expect, test } from "@jest/globals";
import { engineFlags } from "../../src/analysis/engine.js";

test("this Node knows each flag", () => {
  const run = spawnSync(process.execPath, [...engineFlags(), "--eval", "0"], { encoding: "utf8" });
  expect(run).toMatchObject({ status: 0, stderr: "" });
});

test("only Node 20 is told to inline less", () => {
  expect(engineFlags("11.3.244.8-node.38").join()).toContain("--max-inlined");
  expect(engineFlags("12.4.254.21-node.33").join()).not.toContain("--max-inlined");
});
