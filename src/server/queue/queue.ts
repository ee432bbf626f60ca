import type { StoredJob } from "./stored-job.js";

/** One lane's jobs, for the worker whose turn it is. */
export interface Lane {
  /** As stored, in no order. */
  read(): Promise<string[]>;
  /** All at once or not at all. */
  write(changes: { put?: StoredJob; remove?: readonly string[] }): Promise<void>;
}

/**
 * Works on a lane, and gives the milliseconds until it wants its next turn, or undefined when it has nothing left.
 * The signal says that the lane may have passed to another worker.
 */
export type TakeTurn = (lane: Lane, lost: AbortSignal) => Promise<number | undefined>;

export interface Backlog {
  /** Waiting and running. */
  jobs: number;
  oldestReceivedAt: number | undefined;
}

export interface JobQueue {
  /** Resolves once the job would survive a crash, and rejects when the store is down or full. A repeat is ignored. */
  add(job: StoredJob): Promise<void>;
  /** Gives turns to this many lanes at a time, never two to one lane, and shares them among installations. */
  consume(takeTurn: TakeTurn, concurrency: number): void;
  /** Starts no more turns, and resolves when those under way have ended. */
  stopConsuming(): Promise<void>;
  /** Rejects when the store is down. */
  backlog(): Promise<Backlog>;
  /** Kept for good, since every worker has a cache of its own to clear, and some may be switched off. */
  markRemoved(installation: number): Promise<void>;
  removedInstallations(): Promise<number[]>;
  close(): Promise<void>;
}

/** The pause after a turn that failed because the store did. */
export const STORE_RETRY_MS = 1000;

export class QueueFullError extends Error {
  override readonly name = "QueueFullError";

  constructor(maxJobs: number) {
    super(`The queue holds ${maxJobs} jobs, which is STATICWISE_MAX_JOBS.`);
  }
}
