import { z } from "zod";

export const JOB_VERSION = 1;

const commit = z.string().regex(/^[0-9a-f]{40}$/);
const positive = z.number().int().positive();

const common = z.object({
  version: z.literal(JOB_VERSION),
  /** The delivery's id. It is the same at every attempt and redelivery, which is how finished work is recognized. */
  id: z.string().min(1),
  owner: z.string().min(1),
  repo: z.string().min(1),
});

/** Jobs are stored, so every later release must read what this one writes. */
export const jobSchema = z.discriminatedUnion("kind", [
  /** Reviews the head that the pull request has when the job runs, whichever head the delivery named. */
  common.extend({
    kind: z.literal("review"),
    number: positive,
    /** The heads that deliveries named. A queue that folds jobs joins their lists, so that no check stays open. */
    heads: z.array(commit),
  }),
  /** A check run or suite was rerequested. A suite has no `externalId`. */
  common.extend({ kind: z.literal("rerun"), headSha: commit, externalId: z.string().optional() }),
  /** A comment for which `parseCommand` gave a command. The job reads its text and author from GitHub. */
  common.extend({
    kind: z.literal("command"),
    number: positive,
    commentId: positive,
    /** `conversation` for `issue_comment`, `diff` for `pull_request_review_comment`. */
    place: z.enum(["conversation", "diff"]),
  }),
  common.extend({ kind: z.literal("merge-group"), headSha: commit, baseSha: commit }),
]);

export type Job = z.infer<typeof jobSchema>;
export type JobOf<Kind extends Job["kind"]> = Extract<Job, { kind: Kind }>;
