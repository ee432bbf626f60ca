import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { Octokit } from "@octokit/rest";
import { StandIn } from "../../tools/stand-in/stand-in.js";

const numbered = (count) => Array.from({ length: count }, (_, index) => `int v${index + 1};\n`).join("");
const silent = { debug() {}, info() {}, warn() {}, error() {} };
const where = { owner: "acme", repo: "engine" };

let github, repository, octokit;
beforeAll(async () => {
  github = await StandIn.start();
  repository = github.createRepository("acme/engine", { "a.cpp": numbered(40), "old.h": numbered(9) });
  const auth = github.accounts.createInstallationToken(repository.installation).token;
  octokit = new Octokit({ baseUrl: github.apiUrl, auth, log: silent });
});
afterAll(() => github.close());

function openTwoHunks() {
  const pull = repository.openPull({ "a.cpp": numbered(40).replace("v5;", "five;").replace("v30;", "thirty;") });
  const review = (...comments) =>
    octokit.rest.pulls.createReview({ ...where, pull_number: pull.number, event: "COMMENT", comments });
  return { pull, review };
}

test.each([
  ["outside every hunk", { line: 15 }],
  ["across two hunks", { start_line: 5, line: 30 }],
  ["that starts where it ends", { start_line: 5, line: 5 }],
  ["in a file that did not change", { path: "old.h", line: 1 }],
])("one anchor %s fails the whole review", async (_name, anchor) => {
  const { pull, review } = openTwoHunks();
  const good = { path: "a.cpp", body: "text", line: 5 };
  await expect(review(good, { ...good, ...anchor })).rejects.toMatchObject({ status: 422 });
  expect(pull.reviewComments).toEqual([]);
  expect(github.refusals.at(-1).status).toBe(422);
});

test("a comment follows its line, and is outdated once that changes", async () => {
  const { pull, review } = openTwoHunks();
  await review({ path: "a.cpp", body: "x", line: 5 }, { path: "a.cpp", body: "y", start_line: 29, line: 30 });
  pull.push({ "a.cpp": `// new\n${numbered(40).replace("v30;", "thirty;")}` });
  expect(pull.reviewComments).toMatchObject([{ line: null }, { start_line: 30, line: 31 }]);
});

test("changed files are paged, against the merge base, with no patch for renames and binaries", async () => {
  const added = Object.fromEntries(Array.from({ length: 120 }, (_, index) => [`gen/${index}.cpp`, `int g${index};\n`]));
  const pull = repository.openPull({ ...added, "old.h": null, "new.h": numbered(9), "b.bin": Buffer.from([0, 1]) });
  repository.commit("main", { "later.cpp": "int later;\n" });
  const request = { ...where, pull_number: pull.number };
  expect((await octokit.rest.pulls.listFiles({ ...request, per_page: 500 })).data).toHaveLength(100);
  const files = await octokit.paginate(octokit.rest.pulls.listFiles, request);
  expect(files).toHaveLength(122);
  expect(files.filter((file) => !file.patch)).toMatchObject([
    { filename: "b.bin", status: "added" },
    { filename: "new.h", previous_filename: "old.h", status: "renamed" },
  ]);
  expect(files.find((file) => file.filename === "gen/7.cpp").patch).toBe("@@ -0,0 +1 @@\n+int g7;");
});

test("trees, blobs, contents and the tarball come from git", async () => {
  const ref = repository.tipOf("main");
  const { tree } = (await octokit.rest.git.getTree({ ...where, tree_sha: ref, recursive: "1" })).data;
  const blob = (await octokit.rest.git.getBlob({ ...where, file_sha: tree[0].sha })).data;
  expect(Buffer.from(blob.content, "base64").toString()).toBe(numbered(40));
  expect((await octokit.rest.repos.getContent({ ...where, path: "a.cpp" })).data.content).toBe(blob.content);
  await expect(octokit.rest.repos.getContent({ ...where, path: "no/file" })).rejects.toMatchObject({ status: 404 });
  expect((await octokit.rest.repos.downloadTarballArchive({ ...where, ref })).url).toContain("/_codeload/");
});

test("annotations come 50 at a time and are appended, and a summary is measured in bytes", async () => {
  const run = (await octokit.rest.checks.create({ ...where, name: "x", head_sha: repository.tipOf("main") })).data;
  const annotation = { path: "a.cpp", start_line: 1, end_line: 1, annotation_level: "notice", message: "m" };
  const send = (count, summary = "s") => {
    const output = { title: "t", summary, annotations: Array(count).fill(annotation) };
    return octokit.rest.checks.update({ ...where, check_run_id: run.id, output });
  };
  await expect(send(51)).rejects.toMatchObject({ status: 422 });
  await expect(send(1, "é".repeat(40_000))).rejects.toMatchObject({ status: 422 });
  await send(50);
  expect((await send(50)).data.output.annotations_count).toBe(100);
});

test("resolving a thread needs write access to contents", async () => {
  const { pull, review } = openTwoHunks();
  await review({ path: "a.cpp", body: "x", line: 5 });
  const threads = `{ repository(owner: "acme", name: "engine") {
    pullRequest(number: ${pull.number}) { reviewThreads(first: 10) { nodes { id } } } } }`;
  const [{ id }] = (await octokit.graphql(threads)).repository.pullRequest.reviewThreads.nodes;
  const resolve = () =>
    octokit.graphql(`mutation { resolveReviewThread(input: { threadId: "${id}" }) { thread { id } } }`);
  await expect(resolve()).rejects.toThrow("not accessible");
  repository.installation.permissions.contents = "write";
  await resolve();
  expect(pull.resolvedThreads.size).toBe(1);
});

test("a token reaches only its own installation", async () => {
  github.createRepository("other/engine");
  await expect(octokit.rest.repos.get({ owner: "other", repo: "engine" })).rejects.toMatchObject({ status: 404 });
});

test("an applied fault loses only the answer", async () => {
  const { pull, review } = openTwoHunks();
  github.faults.fail(/^POST .*reviews$/, { status: 502, applied: true });
  await expect(review({ path: "a.cpp", body: "x", line: 5 })).rejects.toMatchObject({ status: 502 });
  expect(pull.reviewComments).toHaveLength(1);
});
