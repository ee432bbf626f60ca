import type { Logger } from "pino";
import { unless } from "../github/api-errors.js";
import { abandonJob, type JobContext, type JobOutcome, RetryAfterError, runJob } from "../pull-request/run/index.js";
import type { InstallationCache } from "./cache.js";
import type { GitHubApp } from "./github-app.js";
import type { AnalysisPool } from "./isolation/pool.js";
import type { Metrics } from "./metrics.js";
import type { JobQueue } from "./queue/queue.js";
import { newStoredJob, type StoredJob } from "./queue/stored-job.js";
import type { JobHandler } from "./queue/turn.js";
import { reviewsOfRerun } from "./reruns.js";

/** A download that trickles never meets the reviewer's timeout for silence. */
const JOB_TIMEOUT_MS = 60 * 60_000;

export interface RunnerParts {
  app: GitHubApp;
  cache: InstallationCache;
  pool: AnalysisPool;
  queue: JobQueue;
  metrics: Metrics;
  log: Logger;
}

/** Gives the reviewer what a stored job needs: a token, the cache and an analysis process. */
export class JobRunner implements JobHandler {
  /** A rate limit binds the whole installation, so its other jobs wait too, without asking GitHub again. */
  readonly #limitedUntil = new Map<number, number>();

  constructor(private readonly parts: RunnerParts) {}

  run(stored: StoredJob, signal: AbortSignal): Promise<void> {
    return this.#attempt(stored, signal, async (context) => {
      const { job, installation } = stored;
      const reviews = job.kind === "rerun" ? await reviewsOfRerun(job, context) : [];
      for (const review of reviews) await this.parts.queue.add(newStoredJob(installation, review));
      if (reviews.length > 0) return "passed-on";
      const outcome = await runJob(job, context);
      this.#countFindings(outcome);
      return outcome.status;
    });
  }

  abandon(stored: StoredJob, reason: string, signal: AbortSignal): Promise<void> {
    return this.#attempt(stored, signal, async (context) => {
      // A repository that was deleted has no check left to complete.
      await unless([404, 410], abandonJob(stored.job, context, reason));
      return "abandoned";
    });
  }

  async #attempt(
    { installation, job }: StoredJob,
    signal: AbortSignal,
    work: (context: JobContext) => Promise<string>,
  ): Promise<void> {
    const { app, metrics, log } = this.parts;
    const waitMs = (this.#limitedUntil.get(installation) ?? 0) - Date.now();
    if (waitMs > 0) throw new RetryAfterError(waitMs);

    const endTimer = metrics.jobSeconds.startTimer({ kind: job.kind });
    let status: string;
    try {
      const access = await app.access(installation);
      status = access === "granted" ? await this.#inContext(installation, signal, work) : access;
    } catch (error) {
      const isLimited = error instanceof RetryAfterError;
      if (isLimited) this.#limitedUntil.set(installation, Date.now() + error.delayMs);
      // A token can be revoked before its time, most often because the installation is gone.
      const wasRefused = [401, 403].includes((error as { status?: number }).status ?? 0);
      status = wasRefused ? await app.access(installation, { refresh: true }) : "granted";
      if (status === "granted") {
        endTimer({ status: isLimited ? "rate-limited" : "failed" });
        throw error;
      }
    }
    if (status === "removed") await this.forget(installation);
    const ms = Math.round(endTimer({ status }) * 1000);
    const subject = { repository: `${job.owner}/${job.repo}`, pull: "number" in job ? job.number : undefined };
    log[status === "abandoned" ? "error" : "info"](
      { delivery: job.id, kind: job.kind, installation, ...subject, status, ms },
      "Finished a job",
    );
  }

  /** Deletes all that this worker holds of an installation. */
  async forget(installation: number): Promise<void> {
    const { cache, pool, metrics, log } = this.parts;
    pool.forget(installation);
    metrics.quotaRemaining.remove({ installation });
    if (await cache.clear(installation)) log.info({ installation }, "Deleted the data of a removed installation");
  }

  async #inContext(
    installation: number,
    stop: AbortSignal,
    work: (context: JobContext) => Promise<string>,
  ): Promise<string> {
    const { app, cache, pool, metrics } = this.parts;
    const identity = await app.identity();
    const octokit = await app.probot.auth(installation);
    octokit.hook.after("request", ({ headers }) => {
      const remaining = headers["x-ratelimit-remaining"];
      const isCore = (headers["x-ratelimit-resource"] ?? "core") === "core";
      if (remaining !== undefined && isCore) metrics.quotaRemaining.set({ installation }, Number(remaining));
    });
    const overdue = new AbortController();
    const timer = setTimeout(() => overdue.abort(new Error("The review took more than an hour.")), JOB_TIMEOUT_MS);
    const signal = AbortSignal.any([stop, overdue.signal]);
    try {
      return await cache.use(installation, ({ blobDir, factsDir: cacheDir }) =>
        pool.use(installation, (process) => {
          const analyze: JobContext["analyze"] = (snapshot, settings) =>
            process.analyze({ snapshot, settings, cacheDir, signal });
          return work({ octokit, identity, blobDir, signal, analyze });
        }),
      );
    } finally {
      clearTimeout(timer);
    }
  }

  #countFindings(outcome: JobOutcome): void {
    for (const fate of ["reported", "fixed", "ignored"] as const) {
      for (const rule of outcome[fate]) this.parts.metrics.findings.inc({ rule, fate });
    }
  }
}
