import type { JobContext } from "../pull-request/run/context.js";
import type { JobOf } from "../pull-request/run/job.js";
import { subjectsAt } from "../pull-request/run/run.js";
import { sessionFor } from "../pull-request/run/session.js";

/**
 * A re-run names only a commit, so it waits in that commit's lane. Its reviews must wait in the lanes of their pull
 * requests instead, or one could run beside a push's. For a merge group there are none.
 */
export async function reviewsOfRerun(rerun: JobOf<"rerun">, context: JobContext): Promise<JobOf<"review">[]> {
  const { version, id, owner, repo, headSha, externalId } = rerun;
  const subjects = await subjectsAt(sessionFor(rerun, context), headSha, externalId);
  const numbers = subjects.flatMap((subject) => ("pull" in subject ? subject.pull : []));
  return numbers.map((number) => ({ version, id, owner, repo, kind: "review", number, heads: [headSha] }));
}
