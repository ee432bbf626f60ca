import { inspect } from "node:util";
import { afterEach, describe, expect, test } from "@jest/globals";
import { Octokit } from "@octokit/rest";
import nock from "nock";
import { ProbotOctokit } from "probot";
import { Api } from "../../src/github/api.js";
import { completeCheckRun } from "../../src/github/checks.js";
import { Comments } from "../../src/github/comments.js";
import { GitHubError, RetryAfterError } from "../../src/github/api-errors.js";
import { hasWriteAccess, loginOf, readFromDefaultBranch } from "../../src/github/repository.js";

const baseUrl = "http://127.0.0.1:9";
const silent = () => undefined;
const log = { debug: silent, info: silent, warn: silent, error: silent };
const github = () => nock(baseUrl);
const apiWith = (options = {}, octokit = new Octokit({ baseUrl, log })) =>
  new Api(octokit, { owner: "o", repo: "r" }, { timeoutMs: 10_000, retryDelayMs: 1, ...options });
const getRepository = (api = apiWith()) => api.request("GET /repos/{owner}/{repo}", {});
const failureOf = (request) => request.then(silent, (error) => error);

nock.disableNetConnect();
afterEach(() => {
  const unused = nock.pendingMocks();
  nock.abortPendingRequests();
  nock.cleanAll();
  expect(unused).toEqual([]);
});

describe("a rate limit", () => {
  test.each([
    ["429 with retry-after", 429, "Too many", { "retry-after": "7" }, 7000],
    ["secondary 403 with retry-after", 403, "secondary rate limit", { "retry-after": "30" }, 30_000],
    [
      "secondary 403 with quota left",
      403,
      "You have exceeded a secondary rate limit",
      { "x-ratelimit-remaining": "9", "x-ratelimit-reset": "9999999999" },
      60_000,
    ],
    ["422 for writing too fast", 422, "was submitted too quickly", {}, 60_000],
    ["spent quota whose reset has passed", 403, "No", { "x-ratelimit-remaining": "0", "x-ratelimit-reset": "1" }, 1000],
  ])("%s", async (_, status, message, headers, delayMs) => {
    github().get("/repos/o/r").reply(status, { message }, headers);
    const error = await failureOf(getRepository());
    expect(error).toBeInstanceOf(RetryAfterError);
    expect(error.delayMs).toBe(delayMs);
  });

  test("on the quota waits for its reset", async () => {
    const reset = String(Math.floor(Date.now() / 1000) + 900);
    github().get("/repos/o/r").reply(403, {}, { "x-ratelimit-remaining": "0", "x-ratelimit-reset": reset });
    const { delayMs } = await failureOf(getRepository());
    expect(Math.round(delayMs / 300_000)).toBe(3);
  });

  test("in GraphQL comes with status 200", async () => {
    github()
      .post("/graphql")
      .reply(200, { errors: [{ type: "RATE_LIMITED", message: "Slow" }] }, { "retry-after": "5" });
    expect(await failureOf(apiWith().graphql("{ a }", {}))).toMatchObject({ name: "RetryAfterError", delayMs: 5000 });
  });

  test("is not a plain 403, which is not tried again", async () => {
    github().get("/repos/o/r").reply(403, { message: "Resource not accessible" }, { "x-ratelimit-remaining": "12" });
    expect(await failureOf(getRepository())).toMatchObject({ name: "GitHubError", status: 403 });
  });
});

describe("a read", () => {
  test("is tried again after a 5xx and after JSON that was cut", async () => {
    github().get("/repos/o/r").reply(503);
    github().get("/repos/o/r").reply(200, '{"name": "r', { "content-type": "application/json" });
    github().get("/repos/o/r").reply(200, { name: "r" });
    expect(await getRepository()).toEqual({ name: "r" });
  });

  test("that hangs is given up after three tries", async () => {
    github().get("/repos/o/r").times(3).delay(60_000).reply(200, {});
    const error = await failureOf(getRepository(apiWith({ timeoutMs: 200 })));
    expect(error).toMatchObject({ isTransient: true, message: expect.stringContaining("no answer in 0.2 s") });
  });

  test("stops with the job's own reason", async () => {
    const reason = new Error("shutting down");
    expect(await failureOf(getRepository(apiWith({ signal: AbortSignal.abort(reason) })))).toBe(reason);
  });

  test("follows pages to the last", async () => {
    const comments = github().get("/repos/o/r/issues/1/comments");
    comments.query({ per_page: 100, page: 1 }).reply(200, [{ id: 1, user: null }], { link: '<x>; rel="next"' });
    github()
      .get("/repos/o/r/issues/1/comments")
      .query({ per_page: 100, page: 2 })
      .reply(200, [{ id: 2, user: null }]);
    expect((await new Comments(apiWith(), 1, "bot").inConversation()).map(({ id }) => id)).toEqual([1, 2]);
  });

  test("of a file past 1 MB is not taken for an empty file", async () => {
    github().get("/repos/o/r/contents/a.yml").reply(200, { type: "file", encoding: "none", content: "" });
    expect(await readFromDefaultBranch(apiWith(), { owner: "o", repo: "r", path: "a.yml" })).toBe("too-large");
  });
});

describe("a review", () => {
  const draft = { body: "<!-- marker -->\nsecret source text", comments: [] };
  const REVIEWS = "/repos/o/r/pulls/1/reviews";
  const post = (api = apiWith()) => new Comments(api, 1, "bot").postReview("abc", draft);

  test("that a 502 did create is not sent again, not even by Probot's retry plugin", async () => {
    github().post(REVIEWS).reply(502);
    github()
      .get(REVIEWS)
      .query(true)
      .reply(200, [{ id: 1, user: { login: "bot" }, body: draft.body }]);
    let posts = 0;
    const octokit = new ProbotOctokit({ baseUrl, log, throttle: { enabled: false } });
    octokit.hook.error("request", (error) => (posts++, Promise.reject(error)));
    await post(apiWith({}, octokit));
    expect(posts).toBe(1);
  });

  test("is sent again when only someone else's copy is there", async () => {
    github().post(REVIEWS).reply(502);
    github()
      .get(REVIEWS)
      .query(true)
      .reply(200, [{ id: 1, user: { login: "other" }, body: draft.body }]);
    const second = github()
      .post(REVIEWS, { commit_id: "abc", event: "COMMENT", ...draft })
      .reply(200, {});
    await post();
    expect(second.isDone()).toBe(true);
  });

  test("that fails leaves its text out of the error", async () => {
    github().post(REVIEWS).reply(422, { message: "Unprocessable" });
    const error = await failureOf(post());
    expect(error).toBeInstanceOf(GitHubError);
    expect(inspect(error, { depth: null })).not.toContain("secret source");
  });
});

test("annotations go on from the count that GitHub holds", async () => {
  const annotations = Array.from({ length: 130 }, (_, index) => ({
    ...{ path: "a.cpp", line: index + 1, column: 1, endLine: index + 1, endColumn: 2 },
    ...{ severity: "error", title: "t", message: "m" },
  }));
  const sent = [];
  const record = ({ output, conclusion }) => sent.push([output.annotations[0].start_line, conclusion]) > 0;
  github()
    .patch("/repos/o/r/check-runs/5")
    .reply(502, (_, body) => ({ recorded: record(body) }));
  github()
    .get("/repos/o/r/check-runs/5")
    .reply(200, { id: 5, output: { annotations_count: 100 } });
  github()
    .patch("/repos/o/r/check-runs/5")
    .reply(200, (_, body) => ({ recorded: record(body) }));
  const result = { conclusion: "failure", title: "t", summary: "s", annotations };
  await completeCheckRun(apiWith(), { id: 5, isOpen: true, annotationCount: 50 }, result, "id");
  expect(sent).toEqual([
    [51, undefined],
    [101, "failure"],
  ]);
});

test.each([
  ["admin", true],
  ["write", true],
  ["read", false],
  ["none", false],
])("permission %s gives write access: %s", async (permission, expected) => {
  github().get("/repos/o/r/collaborators/u/permission").reply(200, { permission });
  expect(await hasWriteAccess(apiWith(), "u")).toBe(expected);
});

test("a workflow's token learns its login from GraphQL", async () => {
  github().get("/user").reply(403, { message: "Resource not accessible by integration" });
  github()
    .post("/graphql")
    .reply(200, { data: { viewer: { login: "github-actions" } } });
  expect(await loginOf(apiWith())).toBe("github-actions[bot]");
});
