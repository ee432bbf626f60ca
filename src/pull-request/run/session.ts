import { Api, type RepositoryName } from "../../github/api.js";
import { Comments } from "../../github/comments.js";
import type { JobContext, JobOutcome } from "./context.js";
import { DEFAULT_LIMITS, type Limits } from "./review-limits.js";

/** A context, bound to one repository. */
export interface Session extends JobContext {
  api: Api;
  limits: Limits;
}

export function sessionFor({ owner, repo }: RepositoryName, context: JobContext): Session {
  const limits = { ...DEFAULT_LIMITS, ...context.limits };
  const api = new Api(context.octokit, { owner, repo }, { ...limits, signal: context.signal });
  return { ...context, analyze: context.analyze.bind(context), api, limits };
}

export function commentsOf({ api, identity }: Session, number: number): Comments {
  return new Comments(api, number, identity.login);
}

export function quietOutcome(status: JobOutcome["status"]): JobOutcome {
  return { status, reported: [], fixed: [], ignored: [] };
}
