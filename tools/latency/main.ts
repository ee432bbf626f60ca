import { execFileSync } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { Command } from "commander";
import { Deployment } from "../harness/deployment.js";
import { filesUnder } from "../harness/folder.js";
import { between } from "../harness/options.js";
import { pullRequestEvent } from "../stand-in/events.js";
import type { PullRequest } from "../stand-in/pull-request.js";

const LONGEST_MS = 10 * 60_000;

const command = new Command("npm run latency --")
  .description(
    "Times the answers to webhooks while a large repository gets its first review, then times a second push.",
  )
  .argument("<folder>", "a checkout of the large repository")
  .option("--workers <count>", "workers on Redis; 0 uses the embedded store", between(0, 8), 0)
  .option("--rate <count>", "webhooks a second", between(1, 200), 20)
  .parse();
const { workers, rate } = command.opts<{ workers: number; rate: number }>();

const change = (step: number): Record<string, string> =>
  Object.fromEntries([1, 2, 3].map((file) => [`added_${file}.cc`, `int added${file}() { return ${step}; }\n`]));

function percentile(sorted: readonly number[], share: number): number {
  return Number(sorted[Math.ceil(share * sorted.length) - 1]?.toFixed(1));
}

await Deployment.run({ workers }, async (deployment) => {
  const { github } = deployment;
  github.quota.requests = Infinity;
  const large = github.createRepository("large/project", filesUnder(command.args[0] ?? ".")).openPull(change(1));
  const small = github.createRepository("small/project", { "main.cpp": "int main() {}\n" }).openPull(change(1));
  const event = pullRequestEvent(small, "synchronize");

  async function timeReview(pull: PullRequest, action: string, meanwhile: () => Promise<unknown>): Promise<object> {
    const [started, earlier] = [performance.now(), github.requests.length];
    await github.webhooks.deliver(pullRequestEvent(pull, action));
    while (pull.checkRuns.at(-1)?.status !== "completed") {
      if (performance.now() - started > LONGEST_MS) throw new Error(`The review did not end:\n${deployment.log}`);
      await meanwhile();
    }
    const run = pull.checkRuns.at(-1);
    if (run?.conclusion !== "success")
      throw new Error(`The review ended in ${run?.conclusion}: ${run?.output.summary}`);
    const requests = github.requests
      .slice(earlier)
      .filter(({ path }) => path.includes(pull.repository.fullName)).length;
    return { seconds: Number(((performance.now() - started) / 1000).toFixed(2)), requests };
  }

  const first = await timeReview(large, "opened", () =>
    Promise.all([github.webhooks.deliver(event), sleep(1000 / rate)]),
  );
  const probes = github.webhooks.deliveries.filter((delivery) => delivery.event === event);
  await deployment.idle();
  large.push(change(2));
  const second = await timeReview(large, "synchronize", () => sleep(10));

  const times = probes.map(({ milliseconds }) => milliseconds).sort((a, b) => a - b);
  const failed = probes.filter(({ status }) => status !== 200).length;
  const [p50, p99, max] = [0.5, 0.99, 1].map((share) => percentile(times, share));
  console.table({ "webhooks, in ms": { count: times.length, failed, p50, p99, max } });
  console.table({ "first review": first, "three-file push": second });
  console.log(
    execFileSync("du", ["-sm", ...deployment.names.filter((name) => name !== "serve" || !workers)], {
      cwd: deployment.folder,
    }).toString(),
  );
  process.exitCode = failed === 0 ? 0 : 1;
});
