import { z } from "zod";
import { type Job, jobSchema } from "../../pull-request/run/job.js";

const STORED_JOB_VERSION = 1;

/** What both stores hold, as JSON. Every later release must read it. */
const storedJobSchema = z.object({
  version: z.literal(STORED_JOB_VERSION),
  installation: z.int().positive(),
  /** Milliseconds since 1970, as is `notBefore`. It orders the jobs of a lane. */
  receivedAt: z.number(),
  notBefore: z.number(),
  /** Counted before each run, so a job that takes its process down also runs out of them. */
  attempts: z.int().nonnegative(),
  /** Why the last attempt failed. */
  failure: z.string().optional(),
  job: jobSchema,
});

export type StoredJob = z.infer<typeof storedJobSchema>;

let lastReceivedAt = 0;

export function newStoredJob(installation: number, job: Job): StoredJob {
  // The fraction keeps the order of jobs that arrive within one millisecond.
  lastReceivedAt = Math.max(Date.now(), lastReceivedAt + 0.001);
  return { version: STORED_JOB_VERSION, installation, receivedAt: lastReceivedAt, notBefore: 0, attempts: 0, job };
}

/** Undefined for a job that is damaged, or that a later release wrote. */
export function parseStoredJob(text: string): StoredJob | undefined {
  try {
    return storedJobSchema.parse(JSON.parse(text));
  } catch {
    return undefined;
  }
}

/** Jobs of one lane run one at a time, in order. A lane is a pull request, or a commit where none is known. */
export function laneOf({ installation, job }: StoredJob): string {
  const subject = "number" in job ? `#${job.number}` : `@${job.headSha}`;
  return `${installation}/${job.owner}/${job.repo}${subject}`;
}

export function installationOf(lane: string): number {
  return Number.parseInt(lane, 10);
}
