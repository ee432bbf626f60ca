import { readFileSync } from "node:fs";
import { kindOfPath } from "../../src/core/paths.js";
import { Deployment } from "../harness/deployment.js";
import { filesUnder } from "../harness/folder.js";
import { until } from "../harness/until.js";
import { pullRequestEvent } from "../stand-in/events.js";

const LONGEST_REVIEW_MS = 10 * 60_000;
const FILES_A_PUSH = 3;

export interface PushTimes {
  /** Seconds from webhook to completed check. */
  first: number;
  pushes: number[];
  /** Of the analysis process, where the system tells it. */
  peakMegabytes?: number;
}

function peakOfChildren(pid: number | undefined): number | undefined {
  try {
    const children = readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8").trim().split(" ");
    return (
      Math.max(
        ...children.map((child) => Number(/^VmHWM:\s*(\d+)/m.exec(readFileSync(`/proc/${child}/status`, "utf8"))?.[1])),
      ) / 1024
    );
  } catch {
    return undefined;
  }
}

/** A pull request, and then pushes to the warm server. Each adds to three other sources, from all over the tree. */
export function timePushes(folder: string, pushes: number): Promise<PushTimes> {
  const files = filesUnder(folder);
  const sources = Object.keys(files)
    .filter((path) => kindOfPath(path) === "source")
    .sort();
  const change = (step: number): Record<string, string> =>
    Object.fromEntries(
      Array.from({ length: FILES_A_PUSH }, (_, index) => {
        const path = sources[Math.floor(((index + (step + 0.5) / (pushes + 1)) / FILES_A_PUSH) * sources.length)] ?? "";
        const name = `Probe${step}_${index}`;
        // With a bug, so that every review needs the merge base too.
        return [
          path,
          `${files[path]?.toString()}\nstruct ${name} { static int n; };\nint read${name}() { return ${name}::n; }\n`,
        ];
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
    const [first = NaN, ...later] = times;
    return { first, pushes: later, peakMegabytes: peakOfChildren(deployment.program("serve").pid) };
  });
}
