import { expect, test } from "@jest/globals";
import { faultRun } from "../../tools/fault-run/run.js";
import { Scenario } from "../../tools/fault-run/scenario.js";
import { StandIn } from "../../tools/stand-in/stand-in.js";
import { describeWith } from "../support/requires.js";

async function expectSmallRunToHold(workers) {
  const options = { deliveries: 16, pulls: 4, workers, failures: 0.1, kills: 2, pauseMs: 150, seed: 1 };
  const { problems, figures } = await faultRun(options);
  expect(problems).toEqual([]);
  expect(figures.comments).toBeGreaterThanOrEqual(10);
  expect(figures["API calls failed"]).toBeGreaterThan(0);
}

test("a small fault run on the embedded store loses and doubles nothing", () => expectSmallRunToHold(0));

describeWith("redis-server", "with Redis", () => {
  test("a small fault run with two workers loses and doubles nothing", () => expectSmallRunToHold(2));
});

test("a push that was never reviewed counts as a problem", async () => {
  const github = await StandIn.start();
  const scenario = new Scenario(github, 1);
  scenario.push(scenario.pulls[0]);
  expect(scenario.problems().join("\n")).toMatch(/check is missing\n.*has 0 comments/);
  await github.close();
});
