import { spawnSync } from "node:child_process";
import { describe, test } from "@jest/globals";

/** A `describe` for suites that need a program. Without it they say that they were skipped, and fail when CI is set. */
export function describeWith(program: string, name: string, suite: () => void) {
  if (spawnSync(program, ["--version"]).status === 0) {
    describe(name, suite);
  } else if (process.env.CI) {
    test(name, () => {
      throw new Error(`${program} is not installed, and CI is set`);
    });
  } else {
    process.stderr.write(`Skipped "${name}": ${program} is not installed.\n`);
    describe.skip(name, suite);
  }
}
