import { openPullsAt } from "../github/pulls.js";
import { ourRuns, subjectOf } from "../reviewer/check.js";
import type { JobContext } from "../reviewer/context.js";
import type { JobOf } from "../reviewer/job.js";
import { sessionFor } from "../reviewer/session.js";

/**
 * A re-run names only a commit, so it waits in that commit's lane. Its reviews must wait in the lanes of their pull
 * requests instead, or one could run beside a push's. For a merge group there are none.
 */
export async function reviewsOfRerun(rerun: JobOf<"rerun">, context: JobContext): Promise<JobOf<"review">[]> {
  const { version, id, owner, repo, headSha, externalId } = rerun;
  const session = sessionFor(rerun, context);
  const runs = externalId ? [{ externalId }] : await ourRuns(session, headSha);
  const subjects = runs.flatMap((run) => subjectOf(run.externalId) ?? []);
  const named = subjects.flatMap((subject) => ("pull" in subject ? subject.pull : []));
  const numbers = subjects.length > 0 ? new Set(named) : await openPullsAt(session.api, headSha);
  return [...numbers].map((number) => ({ version, id, owner, repo, kind: "review", number, heads: [headSha] }));
}
