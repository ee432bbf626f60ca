import { LimitError } from "../../github/api-errors.js";
import { mergeBaseOf, queuedPullAt } from "../../github/pulls.js";
import { repositoryUrl } from "../../github/repository.js";
import { pastLimit, superseded } from "../decide/endings.js";
import { checkResultOf } from "../decide/check-summary.js";
import { assess } from "./assessment.js";
import { Check } from "./check-run.js";
import { loadConfiguration } from "./repository-config.js";
import type { JobOutcome } from "./context.js";
import { readStanding } from "./history.js";
import { quietOutcome, type Session } from "./session.js";

export interface MergeGroup {
  jobId: string;
  base: string;
  head: string;
}

export function checkOfGroup(session: Session, { jobId, base, head }: MergeGroup): Promise<Check> {
  return Check.read(session, head, { mergeGroupBase: base }, jobId);
}

/** A check run and no comments. Two changes that are each fine can be wrong together, so it is a real review. */
export async function reviewMergeGroup(session: Session, group: MergeGroup): Promise<JobOutcome> {
  const { api } = session;
  const { head } = group;
  const check = await checkOfGroup(session, group);
  if (check.wasFinishedByThisJob) return quietOutcome("already-done");
  await check.start(superseded(head));
  const configuration = await loadConfiguration(api);
  try {
    const base = await mergeBaseOf(api, group.base, head);
    const change = { base, head, repositoryUrl: await repositoryUrl(api), listFiles: () => Promise.resolve([]) };
    const assessment = await assess(session, change, configuration);
    // What was ignored on the pull request must not stop it in the queue.
    const pull = assessment.findings.length > 0 ? await queuedPullAt(api, head) : undefined;
    const standing = { ...(await readStanding(session, pull, head, assessment)), fixed: [] };
    await check.finish(checkResultOf({ ...assessment, standing }, { commented: new Set() }));
    return quietOutcome("done");
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    await check.finish(pastLimit(error.message, configuration.config["fail-on"]));
    return quietOutcome("refused");
  }
}
