import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@jest/globals";
import { until } from "../../../tools/harness/until.js";
import * as events from "../../../tools/stand-in/events.js";
import { BUG, CLEAN, deployed, GET_TREE, holdNext } from "./project.js";

test(
  "a pull request gets a review and a check run, and a clean one only a green check",
  deployed({ LOG_LEVEL: "trace" }, async ({ deployment, github, repository }) => {
    const pull = repository.openPull(BUG, { fork: true });
    expect(await deployment.review(pull)).toMatchObject({
      conclusion: "failure",
      annotations: [{ path: "cache.cpp", start_line: 2 }],
    });
    expect(pull.reviews).toMatchObject([{ state: "COMMENTED", commit_id: pull.head }]);
    expect(pull.reviewComments).toMatchObject([{ path: "cache.cpp", body: expect.stringContaining("init-order") }]);

    for (const change of [CLEAN, { "README.md": "No C++.\n" }]) {
      const clean = repository.openPull(change);
      expect((await deployment.review(clean)).conclusion).toBe("success");
      expect([...clean.reviews, ...clean.issueComments]).toEqual([]);
    }

    pull.push({ "cache.cpp": null, ...CLEAN });
    expect((await deployment.review(pull, "synchronize")).conclusion).toBe("success");
    expect(github.refusals).toEqual([]);

    const metrics = await (await deployment.admin("/metrics")).text();
    expect(metrics).toContain('staticwise_findings_total{rule="init-order",fate="reported"} 1');
    expect(metrics).toContain('staticwise_findings_total{rule="init-order",fate="fixed"} 1');
    expect(metrics).toContain('staticwise_job_seconds_count{kind="review",status="done"} 4');
    expect(metrics).toMatch(/staticwise_github_quota_remaining\{installation="\d+"\} 49\d\d/);

    const entries = deployment.program("serve").lines.map((line) => JSON.parse(line));
    const ofFirst = entries.filter(({ delivery }) => delivery === github.webhooks.deliveries[0].guid);
    expect(ofFirst.map(({ msg }) => msg)).toEqual(["Answered a webhook", "Finished a job"]);
    expect(deployment.log).not.toMatch(/ghs_|cacheDir|confidential|PRIVATE KEY/);
  }),
);

test(
  "each event that asks for a review gets one, and a finding still gets one comment",
  deployed({}, async ({ deployment, github, repository }) => {
    const pull = repository.openPull(BUG, { fork: true });
    const first = await deployment.review(pull);
    const newRunsAfter = async (event) => {
      const before = repository.checkRuns.length;
      expect((await github.webhooks.deliver(event)).status).toBe(200);
      await deployment.idle();
      return repository.checkRuns.slice(before).map(({ conclusion }) => conclusion);
    };
    const says = (login, body) => events.issueCommentEvent(pull, pull.comment(login, body));

    for (const event of [
      events.pullRequestEvent(pull, "reopened"),
      events.pullRequestEvent(pull, "ready_for_review"),
      events.pullRequestEvent(pull, "edited", { changes: { base: { ref: { from: "old" } } } }),
      events.checkRunRerequestedEvent(repository, first),
      events.checkSuiteRerequestedEvent(repository, pull.head),
      says("maintainer", "/staticwise review"),
    ]) {
      expect([event.name, await newRunsAfter(event)]).toEqual([event.name, ["failure"]]);
    }
    for (const event of [
      events.pullRequestEvent(pull, "edited", { changes: { title: { from: "Old" } } }),
      events.pullRequestEvent(pull, "labeled"),
      says("maintainer", "Should we run /staticwise review?"),
      says("stranger", "/staticwise review"),
    ]) {
      expect(await newRunsAfter(event)).toEqual([]);
    }
    expect(pull.reviewComments).toHaveLength(1);

    const ignore = pull.reply("maintainer", pull.reviewComments[0], "/staticwise ignore");
    expect(await newRunsAfter(events.reviewCommentEvent(pull, ignore))).toEqual(["success"]);

    const group = repository.commit("queue", CLEAN, { from: "main" });
    expect(await newRunsAfter(events.mergeGroupEvent(repository, repository.tipOf("main"), group))).toEqual([
      "success",
    ]);
    expect(await newRunsAfter(events.checkSuiteRerequestedEvent(repository, group))).toEqual(["success"]);
    expect(github.refusals).toEqual([]);
  }),
);

test(
  "a re-run waits for the review that is under way",
  deployed({}, async ({ deployment, github, repository, open }) => {
    const pull = repository.openPull(BUG, { fork: true });
    const hold = holdNext(github, GET_TREE);
    await open(pull);
    await hold.reached();
    await github.webhooks.deliver(events.checkSuiteRerequestedEvent(repository, pull.head));
    await deployment.program("serve").line('"kind":"rerun"');
    expect(pull.reviews).toEqual([]);
    hold.release();
    await deployment.idle();
    expect(pull.checkRuns.map(({ conclusion }) => conclusion)).toEqual(["failure", "failure"]);
    expect(pull.reviewComments).toHaveLength(1);
  }),
);

test(
  "a removed installation's data goes, and its jobs end",
  deployed({}, async ({ deployment, github, repository, open }) => {
    const other = github.createRepository("other/engine", CLEAN);
    const folderOf = ({ installation }) => join(deployment.dataDir("serve"), "installations", `${installation.id}`);
    await deployment.review(repository.openPull(BUG));
    await deployment.review(other.openPull({ "more.cpp": "int more();\n" }));
    expect(existsSync(folderOf(repository))).toBe(true);

    github.accounts.installations.delete(repository.installation.id);
    await github.webhooks.deliver(events.installationDeletedEvent(repository.installation));
    await until("the data to go", () => !existsSync(folderOf(repository)));

    await open(repository.openPull(CLEAN));
    await deployment.program("serve").line('"status":"removed"');
    await deployment.idle();
    expect([repository, other].map((each) => existsSync(folderOf(each)))).toEqual([false, true]);
  }),
);
