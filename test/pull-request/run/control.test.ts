import { describe, expect, test } from "@jest/globals";
import { github } from "../../support/stand-in.js";
import { checkOf, commandJob, jobIn, openPull, ourComments, review, reviewed, run, writes } from "./harness.js";
import { cache, CONFIG, PATHS } from "./programs.js";

const BUG = { "cache.cpp": cache() };
const say = (pull, login, body) => run(commandJob(pull, pull.comment(login, body)));
const answer = (pull, login, body) => run(commandJob(pull, pull.reply(login, pull.reviewComments[0], body)));

describe("a draft", () => {
  test("gets a completed check, and its review when it is ready", async () => {
    const { pull, check } = await reviewed(PATHS, BUG, { draft: true });
    expect([check.status, check.conclusion, pull.reviews.length]).toEqual(["completed", "skipped", 0]);
    pull.draft = false;
    expect((await review(pull)).conclusion).toBe("failure");
  });

  test("is reviewed with `drafts: true`", async () => {
    const { check } = await reviewed({ ...PATHS, [CONFIG]: "drafts: true" }, BUG, { draft: true });
    expect(check.conclusion).toBe("failure");
  });

  test("is reviewed on `/staticwise review`", async () => {
    const pull = openPull(PATHS, BUG, { draft: true });
    await say(pull, "maintainer", "/staticwise review");
    expect([checkOf(pull).conclusion, pull.reviewComments.length]).toEqual(["failure", 1]);
  });
});

test("a re-run of a fork's suite finds its pull request, with or without an earlier run", async () => {
  const pull = openPull(PATHS, BUG, { fork: true });
  for (let round = 0; round < 2; round++) await run(jobIn(pull.repository, { kind: "rerun", headSha: pull.head }));
  expect(pull.checkRuns.map(({ conclusion }) => conclusion)).toEqual(["failure", "failure"]);
  expect(pull.reviewComments).toHaveLength(1);
});

describe("`/staticwise ignore`", () => {
  test("takes a finding out of the conclusion, until the reply is deleted", async () => {
    const { pull } = await reviewed(PATHS, BUG);
    expect(await answer(pull, "maintainer", "/staticwise ignore one binary only")).toMatchObject({
      ignored: ["init-order"],
    });
    expect(checkOf(pull)).toMatchObject({ conclusion: "success", output: { title: "No new findings · 1 ignored" } });
    expect(pull.reviewComments[0].body).toContain("**Ignored** by `maintainer`");

    pull.repository.collaborators.delete("maintainer");
    pull.push({ "main.cpp": "int main() {}\n" });
    expect((await review(pull)).output.summary).toMatch(/### Ignored\n\n- .*by `maintainer`/);

    pull.reviewComments.pop();
    expect((await review(pull)).conclusion).toBe("failure");
    expect(pull.reviewComments[0].body).not.toMatch(/Ignored|Back in/);
  });

  test("outside a finding's thread says where it belongs", async () => {
    const pull = openPull(PATHS, BUG);
    await say(pull, "maintainer", "/staticwise ignore");
    expect(pull.issueComments[1].body).toContain("as a reply");
  });
});

test.each(["read", "triage"])("commands from someone with %s access do nothing", async (role) => {
  const { pull } = await reviewed(PATHS, BUG);
  pull.repository.collaborators.set("visitor", role);
  const written = writes().length;
  expect((await answer(pull, "visitor", "/staticwise ignore")).status).toBe("not-allowed");
  await say(pull, "visitor", "/staticwise review");
  await say(pull, "visitor", "/staticwise explain init-order");
  expect(writes()).toHaveLength(written);
  expect((await review(pull)).conclusion).toBe("failure");
});

describe("`/staticwise explain`", () => {
  test("answers once, through a 502 that posted and a redelivery", async () => {
    const pull = openPull(PATHS, BUG);
    const job = commandJob(pull, pull.comment("maintainer", "/staticwise explain init-order"));
    github.faults.fail(/^POST .*comments$/, { status: 502, applied: true });
    await run(job);
    await run(job);
    expect(pull.issueComments.slice(1)).toMatchObject([{ body: expect.stringMatching(/### init-order.*#### Why/s) }]);
  });

  test("in a thread explains that finding's rule there", async () => {
    const { pull } = await reviewed(PATHS, BUG);
    await answer(pull, "maintainer", "/staticwise explain");
    const [finding, reply] = ourComments(pull);
    expect(reply).toMatchObject({ in_reply_to_id: finding.id, body: expect.stringContaining("### init-order") });
  });

  test.each([
    ["/staticwise explain init-ordr", "Did you mean `init-order`?"],
    ["/staticwise dance", "| `/staticwise review` |"],
  ])("%s gets help", async (command, help) => {
    const pull = openPull(PATHS, BUG);
    await say(pull, "maintainer", command);
    expect(pull.issueComments[1].body).toContain(help);
  });
});

describe("a merge group", () => {
  async function queued(repository, changes) {
    const baseSha = repository.tipOf("main");
    const headSha = repository.commit(`gh-readonly-queue/main/pr-1-${baseSha}`, changes, { from: "main" });
    await run(jobIn(repository, { kind: "merge-group", baseSha, headSha }));
    return repository.checkRuns.at(-1);
  }

  test("gets a check of what it adds, which can be re-run, and no comment", async () => {
    const { repository, reviews } = openPull(PATHS, BUG);
    expect((await queued(repository, { "a.cpp": "int a();\n" })).conclusion).toBe("success");
    const { head_sha, external_id } = await queued(repository, BUG);
    await run(jobIn(repository, { kind: "rerun", headSha: head_sha, externalId: external_id }));
    expect(repository.checkRuns.slice(1)).toMatchObject(
      Array(2).fill({ conclusion: "failure", annotations: [{ path: "cache.cpp" }] }),
    );
    expect(reviews).toEqual([]);
  });

  test("honours what was ignored on its pull request", async () => {
    const { pull } = await reviewed(PATHS, BUG);
    await answer(pull, "maintainer", "/staticwise ignore");
    expect(await queued(pull.repository, BUG)).toMatchObject({
      conclusion: "success",
      output: { title: "No new findings · 1 ignored" },
    });
  });
});
