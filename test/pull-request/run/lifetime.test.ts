import { expect, test } from "@jest/globals";
import { github, requestsTo } from "../../support/stand-in.js";
import { checkOf, jobFor, jobIn, openPull, ourComments, ourReviews, review, reviewed, run, writes } from "./harness.js";
import { cache, COUNTER, FIXED_CACHE, lazy, PATHS, UNDEFINED_COUNTER } from "./programs.js";

const BUG = { "cache.cpp": cache() };
const short = (sha) => sha.slice(0, 7);

test("a finding gets one comment over a push, a force-push, a rename, a re-run and a redelivery", async () => {
  const pull = openPull(PATHS, BUG);
  const first = jobFor(pull);
  expect(await run(first)).toMatchObject({ status: "done", reported: ["init-order"] });
  const written = writes().length;
  expect((await run(first)).status).toBe("already-done");
  expect(writes()).toHaveLength(written);

  pull.push({ "cache.cpp": `// moved down\n${cache()}` });
  await review(pull);
  pull.push({ "src/store.cpp": cache() }, { from: "main" });
  const { external_id } = await review(pull);
  await run(jobIn(pull.repository, { kind: "rerun", headSha: pull.head, externalId: external_id }));

  expect([pull.reviews.length, pull.reviewComments.length]).toEqual([1, 1]);
  expect(pull.repository.checkRuns.map(({ conclusion, annotations }) => [conclusion, annotations.length])).toEqual(
    Array(4).fill(["failure", 1]),
  );
});

test("a later push brings a review of only what is new", async () => {
  const { pull } = await reviewed(PATHS, BUG);
  pull.push({ "log.cpp": lazy() });
  expect((await review(pull)).output.title).toBe("1 error and 1 warning");
  expect(pull.reviewComments.map(({ path }) => path)).toEqual(["cache.cpp", "log.cpp"]);
  expect(pull.reviews[1].body).toMatch(/1 new warning.*1 other finding/s);
});

test.each(["read", "write"])("the comment says when it is fixed and when it is back (contents: %s)", async (access) => {
  const pull = openPull(PATHS, BUG);
  pull.repository.installation.permissions.contents = access;
  await review(pull);
  const [comment] = pull.reviewComments;

  const fixing = pull.push({ "cache.cpp": FIXED_CACHE });
  expect(await run(jobFor(pull))).toMatchObject({ fixed: ["init-order"] });
  expect(comment.body).toMatch(new RegExp(`~~.*\`cacheDir\`.*~~\n\n\\*\\*Resolved in ${short(fixing)}`));
  expect(comment.body).not.toContain("```");
  expect(pull.resolvedThreads.has(comment.id)).toBe(access === "write");
  expect(checkOf(pull)).toMatchObject({ conclusion: "success", output: { title: "No new findings · 1 fixed" } });
  expect(checkOf(pull).output.summary).toMatch(/Fixed since the last push\n\n- \*\*`cacheDir`/);

  pull.push({ "main.cpp": "int main() {}\n" });
  expect((await review(pull)).output.summary).not.toContain("Fixed since");
  expect(comment.body).toContain(short(fixing));

  const breaking = pull.push(BUG);
  expect((await review(pull)).conclusion).toBe("failure");
  expect(comment.body).toContain(`Back in ${short(breaking)}`);
  expect(comment.body).not.toContain("~~");
  expect([pull.reviewComments.length, pull.resolvedThreads.size]).toEqual([1, 0]);
  expect(requestsTo(/graphql/).some(({ body }) => body.query.startsWith("mutation"))).toBe(access === "write");
});

test("reverting the whole change also resolves its comment", async () => {
  const { pull } = await reviewed(PATHS, BUG);
  pull.push({ "cache.cpp": null });
  expect((await review(pull)).output.title).toBe("No C++ changed · 1 fixed");
  expect(pull.reviewComments[0].body).toContain("Resolved in");
});

test("a finding in the review's body is said once, and struck out when fixed", async () => {
  const { pull } = await reviewed(COUNTER, UNDEFINED_COUNTER);
  const item = () => pull.reviews[0].body.match(/^- .*/gm);
  for (let round = 0; round < 2; round++) {
    pull.push({ "counter.cpp": COUNTER["counter.cpp"] });
    await review(pull);
    expect(item()).toEqual([expect.stringMatching(`^- ~~[^~]*~~ · \\*\\*resolved in ${short(pull.head)}\\*\\*$`)]);
    expect(item()[0]).not.toContain("back in");
    pull.push(UNDEFINED_COUNTER);
    await review(pull);
    expect(item()).toEqual([expect.stringMatching(`^- [^~]* · \\*\\*back in ${short(pull.head)}\\*\\*$`)]);
  }
  expect(pull.reviews).toHaveLength(1);
});

test("a finding is not called fixed because its file could not be read", async () => {
  const { pull } = await reviewed(PATHS, BUG);
  pull.push({ "cache.cpp": cache() + "//\n".repeat(1000) });
  const check = await review(pull, { limits: { fileBytes: 1000 } });
  expect(check).toMatchObject({
    conclusion: "neutral",
    output: { title: "No new findings · 1 changed file not read" },
  });
  expect(pull.reviewComments[0].body).not.toContain("Resolved");
});

test("a comment that someone deleted is not posted again", async () => {
  const { pull } = await reviewed(PATHS, BUG);
  pull.reviewComments.length = 0;
  pull.push({ "main.cpp": "int main() {}\n" });
  expect((await review(pull)).conclusion).toBe("failure");
  expect(pull.reviewComments).toEqual([]);
});

test("a marker in someone else's comment silences nothing", async () => {
  const { pull } = await reviewed(PATHS, BUG);
  const [copy] = pull.reviewComments;
  copy.body = copy.body.replace('"state":"open"', '"state":"ignored","by":"contributor"');
  copy.user = pull.reviews[0].user = github.accounts.user("contributor");
  pull.reply("contributor", copy, "/staticwise ignore");
  expect((await review(pull)).conclusion).toBe("failure");
  expect(ourComments(pull)).toHaveLength(1);
});

test("a run whose head is replaced meanwhile posts nothing", async () => {
  const pull = openPull(PATHS, BUG);
  github.faults.add(({ route }) => void (route.endsWith("/files") && pull.push({ "cache.cpp": FIXED_CACHE })));
  expect((await run(jobFor(pull))).status).toBe("superseded");
  expect(pull.reviews).toEqual([]);
  expect(pull.repository.checkRuns).toMatchObject([{ head_sha: pull.heads[0], conclusion: "cancelled" }]);
});

test("a late delivery for an older head writes nothing", async () => {
  const pull = openPull(PATHS, BUG);
  const late = jobFor(pull);
  pull.push({ "cache.cpp": FIXED_CACHE });
  await review(pull);
  const written = writes().length;
  expect((await run(late)).status).toBe("already-done");
  expect([writes().length, ourReviews(pull).length]).toEqual([written, 0]);
});

test("a delivery that is ahead of the API still gets its review", async () => {
  const { pull } = await reviewed(PATHS, { "a.cpp": "int a();\n" });
  const head = pull.repository.commit(pull.branch, BUG);
  let reads = 0;
  github.faults.add(() => void (++reads === 2 && pull.moveHead(head)));
  await run({ ...jobFor(pull), heads: [head] });
  expect(checkOf(pull)).toMatchObject({ head_sha: head, conclusion: "failure" });
});

test("two pull requests with one head each get their own review", async () => {
  const { pull } = await reviewed(PATHS, BUG);
  const twin = pull.repository.openPull({});
  twin.moveHead(pull.head);
  await review(twin);
  expect([twin.reviewComments.length, twin.checkRuns.length]).toEqual([1, 2]);
});
