import { hash } from "node:crypto";
import { setImmediate } from "node:timers/promises";
import { groupBy } from "../../core/collections.js";
import type { Finding, Fix } from "../../core/finding.js";
import { BUDGET } from "../../model/budget/budget.js";
import type { Program } from "../../model/program.js";
import { storedTargets } from "../build-store.js";
import { versionOf } from "../code-version.js";
import { encodeRecord } from "../codec.js";
import type { Gathered } from "../gather.js";
import type { Store } from "../store.js";
import type { Proposal, Recall, Verdict } from "./fix-check.js";

/** Keeps verdicts, so that a later revision checks again only the rewrites whose slice has changed. */
export function verdictsIn(store: Store, { build, buildFiles, sources }: Gathered): Recall {
  // The templates of configured files are among the sources that are not C++.
  const others = sources.flatMap(({ kind, blob }) => (kind === "source" || kind === "header" ? [] : blob));
  let ofBuild: unknown;
  return (inputs, work) => {
    ofBuild ??= [
      hash("sha256", encodeRecord({ ...build, targets: storedTargets(build.targets) })),
      [...buildFiles, ...others].map(({ path, id }) => [path, id]),
    ];
    const key = `${hash("sha256", JSON.stringify([versionOf("reports"), ofBuild, inputs]))}.verdict`;
    return (store.get<Verdict>(key) ?? store.set<Verdict>(key, encodeRecord(work()))).data;
  };
}

/** Takes from each finding a fix that does not pass the check. */
export async function dropHarmfulFixes(
  program: Program,
  findings: Finding[],
  proposals: ReadonlyMap<Fix, Proposal>,
  recall?: Recall,
): Promise<void> {
  const fixable = findings.flatMap((finding) => {
    const proposal = finding.fix && proposals.get(finding.fix);
    return proposal ? { finding, proposal } : [];
  });
  // Each check goes over all findings of its file. Counting by rule keeps the answer apart from the other rules that are on.
  for (const alike of groupBy(fixable, ({ finding }) => `${finding.rule} ${finding.path}`).values()) {
    const count = alike.length;
    const unchecked = alike.splice(Math.ceil(BUDGET.fixesOfFile.most / count));
    const firstUnchecked = unchecked[0]?.proposal.problems[0];
    if (firstUnchecked) program.budget.isOver("fixesOfFile", count * count, firstUnchecked.at);
    for (const { finding } of unchecked) finding.fix = null;
    // It brings the parser with it, which a run that finds all in the cache and has no fix need not load.
    const { objectionTo } = await import("./fix-check.js");
    for (const { finding, proposal } of alike) {
      if (objectionTo(program, proposal, recall)) finding.fix = null;
      // Only when the event loop turns are the parser's native trees freed.
      await setImmediate();
    }
  }
}
