// The last step of the build. Bytecode for all of the bundle would take twice as long to load, so it is stored only for
// the functions that a check of a small sample calls. V8 compiles any other when it is first called.
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { BUNDLE, BYTECODE, compileBundle, startBundle } from "../dist/cli/bundle.js";

// V8 takes bytecode only under the flags that it was stored with, and a run loads it before it sets any.
createRequire(BUNDLE)("node:v8").setFlagsFromString = () => {};
process.stdout.write = () => true;

const script = compileBundle(readFileSync(BUNDLE));
const { main } = startBundle(script);
// Inside a checkout, the check would start git.
const sample = mkdtempSync(join(tmpdir(), "staticwise-sample-"));
try {
  cpSync(new URL("./sample", import.meta.url), sample, { recursive: true });
  for (const format of ["text", "json"]) await main(["", "", "check", sample, "--no-cache", "--format", format]);
} finally {
  rmSync(sample, { recursive: true });
}
// A check that could not run has said why. The build may be for another machine, so it goes on.
process.exitCode = 0;
writeFileSync(BYTECODE, script.createCachedData());
