import { execFile } from "node:child_process";
import { expect, test } from "@jest/globals";
import { CLI } from "../../../tools/harness/deployment.js";
import { github } from "../../support/stand-in.js";
import { expectRefusals, openPull, writes } from "./harness.js";
import { cache, FIXED_CACHE, PATHS } from "./programs.js";

const BUG = { "cache.cpp": cache() };

function review(token, ...args) {
  const env = { GITHUB_TOKEN: token, GITHUB_API_URL: github.apiUrl };
  return new Promise((resolve) => {
    execFile(process.execPath, [CLI, "review", ...args], { env }, (error, stdout, stderr) =>
      resolve({ status: error?.code ?? 0, stdout, stderr }),
    );
  });
}

test.each([
  ["a workflow", "github-actions[bot]", ["failure", "failure", "success"]],
  ["a person", "maintainer", []],
])("the token of %s posts the review once, and resolves it", async (_, login, conclusions) => {
  // It has to ask what kind of token it has.
  expectRefusals();
  const pull = openPull(PATHS, BUG);
  const token = github.accounts.createToken(login);
  const first = await review(token, "acme/app#1");
  expect(first).toMatchObject({ status: 1, stderr: "", stdout: expect.stringContaining("## Staticwise: 1 error") });
  await review(token, "acme/app#1");
  pull.push({ "cache.cpp": FIXED_CACHE });
  expect((await review(token, "acme/app#1")).status).toBe(0);
  expect(pull.reviewComments).toMatchObject([{ user: { login }, body: expect.stringContaining("Resolved in") }]);
  expect(pull.repository.checkRuns.map(({ conclusion }) => conclusion)).toEqual(conclusions);
});

test("--dry-run prints the review, even of a closed draft, and writes nothing", async () => {
  openPull(PATHS, BUG, { draft: true }).state = "closed";
  const { status, stdout } = await review(github.accounts.createToken("maintainer"), "acme/app#1", "--dry-run");
  expect([status, writes()]).toEqual([1, []]);
  expect(stdout).toMatch(/`cacheDir`.*\[`paths.cpp:3`\]\(http.*```diff/s);
});

test("a token that cannot write gets a clear message and the printed review", async () => {
  expectRefusals();
  openPull(PATHS, BUG, { fork: true });
  const token = github.accounts.createToken("github-actions[bot]", { contents: "read", pull_requests: "read" });
  expect(await review(token, "acme/app#1")).toEqual({
    status: 1,
    stdout: expect.stringContaining("`cacheDir`"),
    stderr: expect.stringContaining("The token needs `pull-requests: write`"),
  });
});

test.each([
  ["no token", "", "acme/app#1", "GITHUB_TOKEN is not set"],
  ["a wrong token", "wrong", "acme/app#1", "does not accept GITHUB_TOKEN"],
  ["no number", undefined, "acme/app", "OWNER/REPO#N"],
  ["no such pull request", undefined, "acme/app#9", "acme/app#9 does not exist"],
])("%s exits 2 with the cause", async (_, token, name, cause) => {
  expectRefusals();
  openPull(PATHS, BUG);
  const result = await review(token ?? github.accounts.createToken("maintainer"), name);
  expect(result).toEqual({ status: 2, stdout: "", stderr: expect.stringContaining(cause) });
});
