import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { expect, test } from "@jest/globals";
import { flagsForOneRun } from "../../src/analysis/engine.js";
import { staticwise } from "./run.js";

const node = (...args: string[]) => spawnSync(process.execPath, args, { encoding: "utf8" });

test("V8 takes the bytecode that the build stored", () => {
  const bundle = JSON.stringify(new URL("../../dist/cli/bundle.js", import.meta.url).href);
  const code = `
    import { readFileSync } from "node:fs";
    import { BUNDLE, BYTECODE, compileBundle } from ${bundle};
    console.log(compileBundle(readFileSync(BUNDLE), readFileSync(BYTECODE)).cachedDataRejected);`;
  expect(node("--input-type=module", "--eval", code).stdout).toBe("false\n");
});

test("the sample that the build checks is read whole, and is clean", () => {
  const sample = fileURLToPath(new URL("../../tools/sample", import.meta.url));
  expect(staticwise(sample, ["check"])).toEqual({
    status: 0,
    stdout: "No findings in 4 files, read as c++14.\n",
    stderr: "",
  });
});

test.each([1000, 10 ** 9])("this Node knows each flag for %d bytes of source", (bytes) => {
  expect(node(...flagsForOneRun(bytes), "--eval", "0")).toMatchObject({ status: 0, stderr: "" });
});

test("Node 22 is not given the flag that it lacks", () => {
  expect(flagsForOneRun(1000, "11.3.244.8-node.38").join()).toContain("--interrupt-budget");
  expect(flagsForOneRun(1000, "12.4.254.21-node.33").join()).not.toContain("--interrupt-budget");
});
