import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@jest/globals";
import { until } from "../../../tools/harness/until.js";
import { describeWith } from "../../support/requires.js";
import { BUG, CLEAN, CREATE_REVIEW, deployed, GET_TREE, holdNext, UPDATE_CHECK } from "./project.js";

function expectOneReview(pull) {
  expect(pull.checkRuns).toMatchObject([{ conclusion: "failure", annotations: [{ path: "cache.cpp" }] }]);
  expect(pull.reviews).toHaveLength(1);
  expect(pull.reviewComments).toHaveLength(1);
}

test(
  "after kill -9 at any write, a restart finishes the open check and posts nothing twice",
  deployed({}, async ({ deployment, github, repository, open }) => {
    for (const [index, route] of [GET_TREE, CREATE_REVIEW, UPDATE_CHECK].entries()) {
      const pull = repository.openPull({ ...BUG, [`${index}.md`]: "" });
      const hold = holdNext(github, route);
      await open(pull);
      await hold.reached();
      await deployment.program("serve").stop("SIGKILL");
      hold.release();
      await deployment.start("serve");
      await deployment.idle();
      expectOneReview(pull);
    }
  }),
);

test(
  "at start, deliveries that failed meanwhile are asked for again, once",
  deployed({}, async ({ deployment, github, repository, open }) => {
    await deployment.program("serve").stop("SIGKILL");
    const pull = repository.openPull(BUG);
    expect((await open(pull)).status).toBe(0);
    // These push the first onto the list's second page.
    for (let count = 0; count < 110; count++) await github.webhooks.deliver({ name: "star", payload: {} });
    github.faults.fail("GET /app/hook/deliveries", { status: 503 });
    await deployment.start("serve");
    await until("the review", () => pull.checkRuns[0]?.conclusion);
    expectOneReview(pull);

    await deployment.program("serve").stop("SIGTERM");
    await deployment.start("serve");
    await deployment.review(repository.openPull(CLEAN));
    expect(github.webhooks.deliveries.filter(({ redelivery }) => redelivery)).toMatchObject([{ status: 200 }]);
  }),
);

test(
  "SIGTERM lets the running review finish",
  deployed({}, async ({ deployment, github, repository, open }) => {
    const pull = repository.openPull(BUG);
    const hold = holdNext(github, GET_TREE);
    await open(pull);
    await hold.reached();
    const ended = deployment.program("serve").stop("SIGTERM");
    await deployment.program("serve").line("Draining");
    expect((await deployment.admin("/ready")).status).toBe(503);
    hold.release();
    expect(await ended).toBe(0);
    expectOneReview(pull);
  }),
);

test(
  "a review that outlasts the drain is left for the next start",
  deployed({ STATICWISE_DRAIN_SECONDS: "0.2" }, async ({ deployment, github, repository, open }) => {
    const pull = repository.openPull(BUG);
    const hold = holdNext(github, GET_TREE);
    await open(pull);
    await hold.reached();
    expect(await deployment.program("serve").stop("SIGTERM")).toBe(0);
    expect(pull.checkRuns).toMatchObject([{ status: "in_progress" }]);
    await deployment.start("serve");
    await deployment.idle();
    expectOneReview(pull);
  }),
);

test(
  "a revoked token and a corrupt cache cost no review",
  deployed({}, async ({ deployment, github, repository }) => {
    await deployment.review(repository.openPull(BUG));
    await deployment.program("serve").stop("SIGTERM");
    const entries = readdirSync(join(deployment.dataDir("serve"), "installations"), {
      recursive: true,
      withFileTypes: true,
    });
    const files = entries.filter((entry) => entry.isFile()).map(({ parentPath, name }) => join(parentPath, name));
    expect(files).toEqual(expect.arrayContaining([expect.stringContaining("blobs"), expect.stringContaining("facts")]));
    for (const file of files) writeFileSync(file, "damaged");
    await deployment.start("serve");

    const hold = holdNext(github, GET_TREE);
    const pull = repository.openPull({ ...BUG, ...CLEAN });
    const reviewed = deployment.review(pull);
    await hold.reached();
    github.accounts.expireTokens();
    hold.release();
    await reviewed;
    expectOneReview(pull);
  }),
);

test(
  "a rate limit holds back all of its installation's jobs, and no other's",
  deployed({ STATICWISE_CONCURRENCY: "1" }, async ({ deployment, github, repository, open }) => {
    const elsewhere = github.createRepository("other/engine").openPull({ "README.md": "" });
    github.faults.fail(GET_TREE, { status: 429, headers: { "retry-after": "3600" } });
    await open(repository.openPull(BUG));
    await deployment.program("serve").line("Put the job back");
    const asked = github.requests.length;
    await open(repository.openPull(CLEAN));
    await open(elsewhere);
    await until("the other installation's check", () => elsewhere.checkRuns[0]?.conclusion);
    expect(github.requests.slice(asked).filter(({ path }) => path.includes("acme"))).toEqual([]);
    expect(await deployment.queuedJobs()).toBeGreaterThanOrEqual(2);
  }),
);

test(
  "when attempts run out, the check fails and says why, unless the repository is gone",
  deployed({}, async ({ deployment, github, repository, open }) => {
    github.faults.fail(GET_TREE, { status: 451, message: "Unavailable for legal reasons" }, Infinity);
    const run = await deployment.review(repository.openPull(CLEAN));
    expect(run).toMatchObject({ conclusion: "failure", output: { summary: expect.stringContaining("legal reasons") } });
    expect(repository.checkRuns).toHaveLength(1);

    const orphan = repository.openPull(CLEAN);
    github.repositories.delete(repository.fullName);
    await open(orphan);
    await deployment.idle();
    expect(deployment.log).not.toContain('"attempt":9');
  }),
);

test.each([
  ["time", { STATICWISE_ANALYSIS_SECONDS: "0.001" }, "limit of 0.001 s"],
  ["memory", { STATICWISE_ANALYSIS_MB: "64" }, "limit of 64 MB"],
])("an analysis past the limit of %s is refused in the check, and the server lives on", (_name, limit, reason) =>
  deployed(limit, async ({ deployment, repository }) => {
    const large = Array.from({ length: 10_000 }, (_, index) => `int f${index}(int x) { return x + ${index}; }\n`);
    const run = await deployment.review(repository.openPull({ "large.cpp": large.join("") }));
    expect(run).toMatchObject({ conclusion: "failure", output: { summary: expect.stringContaining(reason) } });
    expect((await deployment.review(repository.openPull({ "README.md": "" }))).conclusion).toBe("success");
  })(),
);

describeWith("redis-server", "with Redis", () => {
  test(
    "a review outlives its worker, and webhooks are refused while Redis is down",
    deployed({ workers: 1 }, async ({ deployment, github, repository, open }) => {
      const pull = repository.openPull(BUG);
      const hold = holdNext(github, CREATE_REVIEW);
      await open(pull);
      await hold.reached();
      await deployment.program("worker-1").stop("SIGKILL");
      hold.release();

      await deployment.redis.kill();
      expect((await open(repository.openPull(CLEAN))).status).toBe(500);
      expect((await deployment.admin("/ready")).status).toBe(503);
      await deployment.redis.resume();

      await deployment.start("worker-1");
      await deployment.idle();
      expectOneReview(pull);
      expect(await deployment.program("worker-1").stop("SIGTERM")).toBe(0);
      expect(await deployment.program("serve").stop("SIGTERM")).toBe(0);
    }),
  );

  test(
    "a worker still stops when Redis is down",
    deployed({ workers: 1 }, async ({ deployment }) => {
      await deployment.redis.kill();
      expect(await Promise.all(deployment.names.map((name) => deployment.program(name).stop("SIGTERM")))).toEqual([
        0, 0,
      ]);
    }),
  );
});
