import type { Logger } from "pino";
import { RetryAfterError } from "../../github/api-errors.js";
import type { Lane } from "./queue.js";
import { parseStoredJob, type StoredJob } from "./stored-job.js";

export const MAX_ATTEMPTS = 8;
/** For telling GitHub that we gave up. At the longest delay these last two days. */
export const MAX_ATTEMPTS_TO_ABANDON = 100;
const LONGEST_DELAY_MS = 30 * 60_000;
/** Waiting out a rate limit costs a job no attempt until it is this old. */
const PATIENCE_MS = 24 * 3_600_000;

export interface JobHandler {
  run(stored: StoredJob, signal: AbortSignal): Promise<void>;
  /** Completes the job's check run with the reason. */
  abandon(stored: StoredJob, reason: string, signal: AbortSignal): Promise<void>;
}

export interface TurnOptions {
  handler: JobHandler;
  /** Before the second attempt. It doubles for each one after. */
  retryDelayMs: number;
  log: Logger;
}

/** A burst of pushes becomes one review under the newest delivery's id, in the place of the oldest. */
function foldReviews(first: StoredJob, jobs: readonly StoredJob[]): { next: StoredJob; folded: string[] } {
  const reviews = jobs.filter(({ job }) => job.kind === "review");
  const newest = reviews.at(-1);
  if (first.job.kind !== "review" || newest?.job.kind !== "review") return { next: first, folded: [] };
  const heads = [...new Set(reviews.flatMap(({ job }) => (job.kind === "review" ? job.heads : [])))];
  return {
    next: { ...newest, receivedAt: first.receivedAt, job: { ...newest.job, heads } },
    folded: reviews.slice(0, -1).map(({ job }) => job.id),
  };
}

function afterFailure(stored: StoredJob, error: unknown, retryDelayMs: number): StoredJob {
  const now = Date.now();
  const toldMs = error instanceof RetryAfterError ? error.delayMs : undefined;
  if (toldMs !== undefined && now - stored.receivedAt < PATIENCE_MS) return { ...stored, notBefore: now + toldMs };
  const delayMs = toldMs ?? Math.min(retryDelayMs * 2 ** stored.attempts, LONGEST_DELAY_MS);
  const message = error instanceof Error ? error.message : String(error);
  const failure = stored.attempts < MAX_ATTEMPTS ? message : stored.failure;
  return { ...stored, attempts: stored.attempts + 1, notBefore: now + delayMs, failure };
}

/** Runs the lane's next job once. Gives the milliseconds until the next turn, or undefined when the lane is empty. */
export async function takeTurn(lane: Lane, signal: AbortSignal, options: TurnOptions): Promise<number | undefined> {
  const texts = await lane.read();
  const jobs = texts.flatMap((text) => parseStoredJob(text) ?? []).sort((a, b) => a.receivedAt - b.receivedAt);
  if (jobs.length < texts.length) options.log.warn("Left a job in the queue that this release cannot read");
  const [first] = jobs;
  if (!first) return undefined;
  if (first.notBefore > Date.now()) return first.notBefore - Date.now();

  const { next, folded } = foldReviews(first, jobs);
  const log = options.log.child({ delivery: next.job.id });
  const attempt = next.attempts + 1;
  if (folded.length > 0) log.info({ folded }, "Folded earlier deliveries into this review");
  await lane.write({ put: { ...next, attempts: attempt }, remove: folded });
  try {
    if (attempt <= MAX_ATTEMPTS) await options.handler.run(next, signal);
    else
      await options.handler.abandon(next, next.failure ?? "The worker stopped in the middle of each attempt.", signal);
  } catch (err) {
    if (signal.aborted || attempt < MAX_ATTEMPTS + MAX_ATTEMPTS_TO_ABANDON) {
      const put = signal.aborted ? next : afterFailure(next, err, options.retryDelayMs);
      const delayMs = Math.max(put.notBefore - Date.now(), 0);
      log.warn({ err, attempt, delayMs }, "Put the job back");
      await lane.write({ put });
      return delayMs;
    }
    log.error({ err }, "Dropped the job without completing its check");
  }
  await lane.write({ remove: [next.job.id] });
  return jobs.length > folded.length + 1 ? 0 : undefined;
}
