import { execFileSync, spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "@jest/globals";
import { commitSuggestion, fencesIn } from "../../../tools/stand-in/suggestions.js";
import { folderWith } from "../../support/folder.js";
import { describeWith } from "../../support/requires.js";
import { review, reviewed } from "./harness.js";
import { cache, COUNTER, lazy, PATHS, UNDEFINED_COUNTER } from "./programs.js";

function checkOut({ repository: { git }, head }) {
  return folderWith(Object.fromEntries(git.list(head, "-r").map(({ path, sha }) => [path, git.blob(sha)])));
}

function buildAndRun(folder) {
  const build = spawnSync("sh", ["-c", "g++ -std=c++17 -O0 -pthread *.cpp -o program"], {
    cwd: folder,
    encoding: "utf8",
  });
  return build.status === 0 ? spawnSync(join(folder, "program")).status : build.stderr;
}

const USES_LOG = {
  "main.cpp":
    "struct Log;\nLog* getLog();\nvoid useLog();\nint main() { useLog(); return getLog() == getLog() ? 0 : 1; }\n",
};
const LAZY = `#include <thread>\n${lazy()}`;
const LOCKED = `#include <mutex>\nstatic std::mutex guard;\n${LAZY.replace(
  "    theLog = new Log;",
  "    std::lock_guard<std::mutex> lock(guard);\n    if (!theLog) theLog = new Log;",
)}`;

describeWith("g++", "what is posted", () => {
  test.each([
    ["a lazy singleton", USES_LOG, { "log.cpp": LAZY }],
    [
      "a lazy singleton with CRLF and backticks",
      USES_LOG,
      { "log.cpp": LAZY.replace("Log* getLog", "// ````\n$&").replaceAll("\n", "\r\n") },
    ],
    ["double-checked locking", USES_LOG, { "log.cpp": LOCKED }],
    ["an undefined member", {}, { ...COUNTER, ...UNDEFINED_COUNTER }],
  ])("for %s is a suggestion that compiles, runs and clears the finding", async (_, base, changes) => {
    const { pull } = await reviewed(base, changes);
    expect(pull.reviewComments).toHaveLength(1);
    commitSuggestion(pull, pull.reviewComments[0]);
    expect(buildAndRun(checkOut(pull))).toBe(0);
    expect((await review(pull)).output.title).toBe("No new findings · 1 fixed");
  });

  test.each([
    ["LF", PATHS["paths.cpp"], []],
    ["CRLF", PATHS["paths.cpp"].replaceAll("\n", "\r\n"), ["--ignore-whitespace"]],
  ])("for a fix outside the diff is a patch that git applies (%s)", async (_, source, flags) => {
    const { pull } = await reviewed({ ...PATHS, "paths.cpp": source }, { "cache.cpp": cache() });
    const [{ body }] = pull.reviewComments;
    expect(fencesIn(body, "suggestion")).toEqual([]);
    expect(body).toContain(`\`${["git apply", ...flags].join(" ")}\``);
    const folder = checkOut(pull);
    execFileSync("git", ["apply", ...flags], { cwd: folder, input: fencesIn(body, "diff")[0], stdio: "pipe" });
    expect(buildAndRun(folder)).toBe(0);
  });
});

test("a suggestion is withdrawn when a push makes it less than the whole fix", async () => {
  const { pull } = await reviewed({}, { ...PATHS, "cache.cpp": cache() });
  const [comment] = pull.reviewComments;
  expect(fencesIn(comment.body, "suggestion")).toHaveLength(1);
  pull.push({ "size.cpp": "#include <string>\nextern std::string root;\nauto size() { return root.size(); }\n" });
  await review(pull);
  expect(fencesIn(comment.body, "suggestion")).toEqual([]);
  expect(pull.reviewComments).toHaveLength(1);
});

test("a path made of Markdown is commented on, and stays text", async () => {
  const path = "@team/```/[a](b) -->.cpp";
  const { pull, check } = await reviewed({}, { [path]: lazy() });
  expect(pull.reviewComments).toMatchObject([{ path }]);
  expect(check.output.summary).toContain("[```` @team/```/[a](b) -->.cpp:");
});
