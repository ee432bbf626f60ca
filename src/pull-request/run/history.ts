import { hasWriteAccess } from "../../github/repository.js";
import { type Mention, mentionsIn } from "../decide/mentions.js";
import { type Standing, standingOf } from "../decide/standing.js";
import type { Assessment } from "./assessment.js";
import { commentsOf, type Session } from "./session.js";

/** Sets the findings against what was said on a pull request. GitHub is the only record, so any worker can do this. */
export async function readStanding(
  session: Session,
  number: number | undefined,
  commit: string,
  { findings, report }: Assessment,
): Promise<Standing> {
  const comments = number === undefined ? undefined : commentsOf(session, number);
  const mentions = comments
    ? mentionsIn(await comments.inDiff(), await comments.reviews(), session.identity.login)
    : [];
  const skipped = report?.files.skipped.map(({ path }) => path) ?? [];
  return standingOf(findings, mentions, { commit, skipped, ignoredBy: await grantedIgnores(session, mentions) });
}

/** The replies are read at every review, so one whose webhook never came still counts. */
async function grantedIgnores({ api }: Session, mentions: readonly Mention[]): Promise<Map<Mention, string>> {
  const mayWrite = new Map<string, boolean>();
  const granted = new Map<Mention, string>();
  for (const mention of mentions) {
    for (const login of mention.home === "comment" ? mention.ignoreRequests.filter(Boolean) : []) {
      // What was granted stands, even if its author has left since.
      const wasGranted = mention.entry.by === login;
      if (!wasGranted && !mayWrite.has(login)) mayWrite.set(login, await hasWriteAccess(api, login));
      if (!wasGranted && !mayWrite.get(login)) continue;
      granted.set(mention, login);
      break;
    }
  }
  return granted;
}
