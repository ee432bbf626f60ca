import { kindOfPath } from "../../src/core/paths.js";
import { Deployment } from "../harness/deployment.js";
import { filesUnder } from "../harness/folder.js";
import { until } from "../harness/until.js";
import { pullRequestEvent } from "../stand-in/events.js";

const LONGEST_REVIEW_MS = 10 * 60_000;

/** Seconds from webhook to completed check: the first review, then each three-file push to the warm server. */
export function timePushes(folder: string, pushes: number): Promise<number[]> {
  const files = filesUnder(folder);
  const sources = Object.keys(files).filter((path) => kindOfPath(path) === "source");
  sources.sort((left, right) => (files[left]?.length ?? 0) - (files[right]?.length ?? 0));
  const edited = sources.slice(Math.floor(sources.length / 2)).slice(0, 3);
  // With a bug, so that every review needs the merge base too.
  const change = (step: number): Record<string, string> =>
    Object.fromEntries(
      edited.map((path, index) => {
        const added = `struct Probe${index} { static int probed; };\nint probe${index}() { return Probe${index}::probed + ${step}; }\n`;
        return [path, `${files[path]?.toString()}\n${added}`];
      }),
    );

  return Deployment.run({}, async (deployment) => {
    const { github } = deployment;
    github.quota.requests = Infinity;
    const pull = github.createRepository("large/project", files).openPull(change(0));
    const times: number[] = [];
    for (let step = 0; step <= pushes; step++) {
      if (step > 0) pull.push(change(step));
      const started = performance.now();
      await github.webhooks.deliver(pullRequestEvent(pull, step > 0 ? "synchronize" : "opened"));
      const run = await until(
        "the review",
        () => pull.checkRuns.find(({ conclusion }) => conclusion),
        LONGEST_REVIEW_MS,
      );
      times.push((performance.now() - started) / 1000);
      if (run.annotations.length === 0) throw new Error(`The bug was missed: ${run.output.summary}`);
      await deployment.idle();
    }
    return times;
  });
}
