import { execFileSync, fork } from "node:child_process";
import { once } from "node:events";
import { Command } from "commander";
import { Deployment } from "../harness/deployment.js";
import { filesUnder } from "../harness/folder.js";
import { between } from "../harness/options.js";
import { until } from "../harness/until.js";
import { pullRequestEvent } from "../stand-in/events.js";
import type { PullRequest } from "../stand-in/pull-request.js";
import type { Load, Probe } from "./sender.js";

const LONGEST_REVIEW_MS = 10 * 60_000;

const command = new Command("npm run latency --")
  .description("Times the answers to webhooks while a large repository gets its first review, then times a push to it.")
  .argument("<folder>", "a checkout of the large repository")
  .option("--workers <count>", "workers on Redis; 0 uses the embedded store", between(0, 8), 0)
  .option("--rate <count>", "webhooks a second", between(1, 200), 20)
  .parse();
const { workers, rate } = command.opts<{ workers: number; rate: number }>();
const files = filesUnder(command.args[0] ?? ".");

/** With a bug, so that the merge base is analyzed too. */
const change = (step: number): Record<string, string> => ({
  "added_1.cc": `struct LatencyProbe { static int count; };\nint added1() { return LatencyProbe::count += ${step}; }\n`,
  "added_2.cc": `int added2() { return ${step}; }\n`,
  "added_3.cc": `int added3() { return ${step}; }\n`,
});

async function timeReview(pull: PullRequest, action: string): Promise<{ seconds: number; requests: number }> {
  const { github, fullName } = pull.repository;
  const [started, earlier] = [performance.now(), github.requests.length];
  await github.webhooks.deliver(pullRequestEvent(pull, action));
  const run = await until("the review", () => pull.checkRuns.find((run) => run.conclusion), LONGEST_REVIEW_MS);
  if (!run.annotations.some(({ path }) => path === "added_1.cc"))
    throw new Error(`The bug was missed: ${run.output.summary}`);
  const requests = github.requests.slice(earlier).filter(({ path }) => path.includes(fullName)).length;
  return { seconds: Number(((performance.now() - started) / 1000).toFixed(2)), requests };
}

async function underLoad<T>(load: Load, work: () => Promise<T>): Promise<[T, Probe[]]> {
  const sender = fork(new URL("./sender.ts", import.meta.url));
  const ask = async (message: Load | "stop"): Promise<unknown> => {
    sender.send(message);
    return (await once(sender, "message"))[0];
  };
  try {
    await ask(load);
    return [await work(), (await ask("stop")) as Probe[]];
  } finally {
    sender.kill();
  }
}

/** The cache on disk, and the resident memory of the processes and their children. */
function footprintOf({ folder, history }: Deployment): Record<string, number> {
  const numbersIn = (text: string): number[] => text.trim().split(/\s+/).map(Number);
  const [kilobytes = 0] = numbersIn(execFileSync("du", ["-sk", folder]).toString());
  const processes = execFileSync("ps", ["-Ao", "pid=,ppid=,rss="]).toString().trim().split("\n").map(numbersIn);
  const memoryOf = (column: number): number =>
    processes
      .filter((row) => history.some(({ pid }) => pid === row[column]))
      .reduce((sum, row) => sum + (row[2] ?? 0), 0);
  const inMegabytes = (size: number): number => Math.round(size / 1024);
  return { disk: inMegabytes(kilobytes), servers: inMegabytes(memoryOf(0)), analysis: inMegabytes(memoryOf(1)) };
}

await Deployment.run({ workers }, async (deployment) => {
  const { github } = deployment;
  github.quota.requests = Infinity;
  const large = github.createRepository("large/project", files).openPull(change(1));
  const small = github.createRepository("small/project").openPull({ "README.md": "" });
  const event = pullRequestEvent(small, "synchronize");
  const load = { url: github.webhooks.url ?? "", secret: github.accounts.app.webhookSecret, event, rate };

  const [first, probes] = await underLoad(load, () => timeReview(large, "opened"));
  await deployment.idle();
  large.push(change(2));
  const push = await timeReview(large, "synchronize");

  const times = probes.map(({ milliseconds }) => milliseconds).sort((a, b) => a - b);
  const [p50, p99, max] = [0.5, 0.99, 1].map((share) => Number(times[Math.ceil(share * times.length) - 1]?.toFixed(1)));
  const failed = probes.filter(({ status }) => status !== 200).length;
  console.table({ "webhooks, in ms": { count: times.length, failed, p50, p99, max } });
  console.table({ "first review": first, "three-file push": push });
  console.table({ "at the end, in MB": footprintOf(deployment) });
  process.exitCode = failed === 0 ? 0 : 1;
});
