import { randomUUID } from "node:crypto";
import { mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { Analyzer } from "../../src/analysis/analyzer.js";
import { CONFIG_PATH } from "../../src/config/config.js";
import { type Job, JOB_VERSION, type JobContext, runJob } from "../../src/pull-request/run/index.js";
import { plantedBugs } from "./plant.js";
import { asApp } from "../stand-in/client.js";
import { openApiViolations } from "../stand-in/openapi.js";
import type { PullRequest } from "../stand-in/pull-request.js";
import type { Repository } from "../stand-in/repository.js";
import { StandIn } from "../stand-in/stand-in.js";

export interface ReplayOptions {
  /** A git repository. It is only read. */
  folder: string;
  commits: number;
  /** The text of the config file. */
  config: string;
  plant?: boolean;
  threads?: number;
}

export interface ReplayResult {
  figures: Record<string, number>;
  problems: string[];
}

type Review = (pull: PullRequest) => Promise<unknown>;

/** Oldest first. */
function importHistory({ git }: Repository, { folder, commits }: ReplayOptions): string[] {
  git.text(
    "fetch",
    "--quiet",
    "--update-shallow",
    `--depth=${commits + 1}`,
    resolve(folder),
    "HEAD:refs/heads/history",
  );
  return git
    .text("rev-list", "--first-parent", "--reverse", `--max-count=${commits + 1}`, "history")
    .trim()
    .split("\n");
}

const saidOn = ({ reviews, reviewComments }: PullRequest): number => reviews.length + reviewComments.length;

/** Runs it again, reverts it and brings it back by force. None of that may post anything. */
async function repeatsOn(pull: PullRequest, review: Review): Promise<number> {
  const [head, said] = [pull.head, saidOn(pull)];
  await review(pull);
  pull.push({}, { from: pull.base, message: "Revert" });
  await review(pull);
  pull.push({}, { from: head, message: "Bring it back" });
  await review(pull);
  return saidOn(pull) - said;
}

async function replayOn(repository: Repository, options: ReplayOptions, review: Review): Promise<ReplayResult> {
  const history = importHistory(repository, options);
  const { github, git, pulls, checkRuns } = repository;
  let [repeated, findings, mostRequests] = [0, 0, 0];
  for (const [index, head] of history.slice(1).entries()) {
    const base = `before-${index}`;
    git.text("branch", base, history[index] ?? "");
    const pull = repository.openPull({}, { base });
    pull.moveHead(head);
    if (options.plant) pull.push(plantedBugs(pull), { from: head });
    const before = github.requests.length;
    await review(pull);
    mostRequests = Math.max(mostRequests, github.requests.length - before);
    findings += pull.checkRuns.at(-1)?.annotations.length ?? 0;
    repeated += await repeatsOn(pull, review);
  }
  const refused = github.refusals.map(({ method, path, status, message }) => `${method} ${path}: ${status} ${message}`);
  const comments = pulls.flatMap((pull) => pull.reviewComments);
  const figures = {
    "pull requests": pulls.length,
    "check runs": checkRuns.length,
    findings,
    "inline comments": comments.length,
    requests: github.requests.length,
    "most requests for a first review": mostRequests,
    "refused requests": refused.length,
    "repeated comments": repeated,
  };
  const open = checkRuns
    .filter(({ status }) => status !== "completed")
    .map(({ head_sha }) => `${head_sha}: check open`);
  const repeats = repeated > 0 ? [`${repeated} comments were repeated`] : [];
  return { figures, problems: [...refused, ...openApiViolations(github.requests), ...open, ...repeats] };
}

/** Opens a pull request on the stand-in for each of a repository's last commits, and reviews it through its life. */
export async function replay(options: ReplayOptions): Promise<ReplayResult> {
  const github = await StandIn.start();
  const analyzer = new Analyzer({ jobs: options.threads ?? availableParallelism() });
  const blobDir = mkdtempSync(join(tmpdir(), "replay-"));
  try {
    github.quota.requests = Infinity;
    const repository = github.createRepository("replay/project", { [CONFIG_PATH]: options.config });
    const analyze: JobContext["analyze"] = (snapshot, settings) => analyzer.analyze(snapshot, settings);
    const review: Review = ({ number, head }) => {
      const { owner, name: repo } = repository;
      const job: Job = { version: JOB_VERSION, id: randomUUID(), owner, repo, kind: "review", number, heads: [head] };
      return runJob(job, { ...asApp(repository), blobDir, analyze });
    };
    return await replayOn(repository, options, review);
  } finally {
    await analyzer.close();
    await github.close();
    rmSync(blobDir, { recursive: true, force: true });
  }
}
