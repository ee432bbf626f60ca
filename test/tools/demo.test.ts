import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { expect, test } from "@jest/globals";

test("the demo prints the review and the check run that arrive", async () => {
  const { stdout } = await promisify(execFile)(process.execPath, ["--import", "tsx", "tools/demo/main.ts"]);
  expect(stdout).toMatch(/Comment on cache\.cpp:5[^─]*`cacheDir`[^─]*init-order[^─]*`home\(\)`/);
  expect(stdout).toMatch(/Comment on cache\.\w+:\d+[^─]*undefined-static-member/);
  expect(stdout).toMatch(/Check run "\w+": failure/);
  expect(stdout).toContain("0 were refused");
});
