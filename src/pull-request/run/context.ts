import type { AnalysisSettings } from "../../analysis/settings.js";
import type { Report } from "../../core/report.js";
import type { Requester } from "../../github/requester.js";
import type { Snapshot } from "../../snapshot/snapshot.js";
import type { Limits } from "./review-limits.js";

/** What `runJob(job, context)` and `abandonJob(job, context, reason)` need from whoever runs them. */
export interface JobContext {
  /** Jobs retry by themselves and throw `RetryAfterError`, so this client must not sleep on a rate limit. */
  octokit: Requester;
  /** Whose comments and check runs are ours. An App's login is `<slug>[bot]`. */
  identity: { login: string; appId?: number };
  /** Content-addressed, and one for each installation. Its files may be deleted between jobs. */
  blobDir: string;
  /** Rejects with the snapshot's own error when `open` fails. */
  analyze(snapshot: Snapshot, settings: AnalysisSettings): Promise<Report>;
  /** Stops the job at its next request. It can be run again later. */
  signal?: AbortSignal;
  limits?: Partial<Limits>;
}

/** For logs and metrics: it holds no source text. */
export interface JobOutcome {
  /** `refused` means past a limit, which the check run names. */
  status: "done" | "already-done" | "superseded" | "closed" | "draft" | "refused" | "not-allowed";
  /** The rule of each finding that this job reported for the first time, saw fixed, or saw ignored. */
  reported: string[];
  fixed: string[];
  ignored: string[];
}
