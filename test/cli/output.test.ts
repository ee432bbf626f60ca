import { spawnSync } from "node:child_process";
import { expect, test } from "@jest/globals";
import { CLI } from "../../tools/harness/deployment.js";
import { folderWith } from "../support/folder.js";

const BUGS = 500;
const bugs = Array.from(
  { length: BUGS },
  (_, n) => `struct S${n} { static int n; };\nint f${n}() { return S${n}::n; }`,
);
const folder = folderWith({ "main.cpp": `${bugs.join("\n")}\nint main() {}\n` });

/** The output is many times what a pipe holds. */
function pipedTo(reader: string) {
  const script = `"$0" "$1" check --no-cache --format json | { ${reader}; }; exit "\${PIPESTATUS[0]}"`;
  const options = { cwd: folder, encoding: "utf8", maxBuffer: Infinity } as const;
  const { status, stdout, stderr } = spawnSync("bash", ["-c", script, process.execPath, CLI], options);
  return { status, stdout, stderr };
}

test("a slow reader gets all of the output", () => {
  const { status, stdout } = pipedTo("dd bs=1 count=1 2>/dev/null; sleep 0.3; cat");
  expect(status).toBe(1);
  expect(JSON.parse(stdout).findings).toHaveLength(BUGS);
});

test("a reader that leaves early changes nothing", () => {
  expect(pipedTo("head -c 1")).toEqual({ status: 1, stdout: "{", stderr: "" });
});
