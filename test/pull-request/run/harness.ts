import { randomUUID } from "node:crypto";
import { afterAll, expect } from "@jest/globals";
import { Analyzer } from "../../../src/analysis/analyzer.js";
import { abandonJob, runJob } from "../../../src/pull-request/run/index.js";
import { asApp } from "../../../tools/stand-in/client.js";
import { openApiViolations } from "../../../tools/stand-in/openapi.js";
import { folderWith } from "../../support/folder.js";
import { github, useStandIn } from "../../support/stand-in.js";

const analyzer = new Analyzer({ jobs: 1 });
afterAll(() => analyzer.close());

let refusalsExpected = false;

/** Every test also shows that GitHub refused nothing, and that its OpenAPI description allows every request. */
useStandIn(() => {
  const refusals = refusalsExpected ? [] : github.refusals;
  refusalsExpected = false;
  expect(refusals).toEqual([]);
  expect(openApiViolations(github.requests)).toEqual([]);
});

export function expectRefusals() {
  refusalsExpected = true;
}

const blobDirs = new WeakMap();

function contextFor({ owner, repo }, { limits, ...overrides }) {
  const repository = github.repositories.get(`${owner}/${repo}`);
  if (!blobDirs.has(github)) blobDirs.set(github, folderWith());
  return {
    ...asApp(repository),
    blobDir: blobDirs.get(github),
    analyze: (snapshot, settings) => analyzer.analyze(snapshot, settings),
    limits: { retryDelayMs: 1, ...limits },
    ...overrides,
  };
}

export const run = (job, overrides = {}) => runJob(job, contextFor(job, overrides));
export const abandon = (job, reason) => abandonJob(job, contextFor(job, {}), reason);

export const jobIn = ({ owner, name }, task) => ({ version: 1, id: randomUUID(), owner, repo: name, ...task });
export const jobFor = (pull) => jobIn(pull.repository, { kind: "review", number: pull.number, heads: [pull.head] });

export function commandJob(pull, comment) {
  const place = "path" in comment ? "diff" : "conversation";
  return jobIn(pull.repository, { kind: "command", number: pull.number, commentId: comment.id, place });
}

export const checkOf = (pull) => pull.checkRuns.at(-1);

/** Runs the job for the current head, and gives its check run. */
export async function review(pull, overrides = {}) {
  await run(jobFor(pull), overrides);
  return checkOf(pull);
}

export const openPull = (base, changes, options = {}) =>
  github.createRepository("acme/app", base).openPull(changes, options);

export async function reviewed(base, changes, options = {}) {
  const pull = openPull(base, changes, options);
  return { pull, check: await review(pull) };
}

export const ourComments = (pull) => pull.reviewComments.filter(({ user }) => user === github.accounts.bot);
export const ourReviews = (pull) =>
  pull.reviews.filter(({ user, body }) => user === github.accounts.bot && body !== "");
export const writes = () =>
  github.requests.filter(({ method, route }) => method !== "GET" && !route.includes("graphql"));
