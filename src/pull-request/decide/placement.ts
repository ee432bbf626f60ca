import type { Anchor } from "../../core/conversation.js";
import type { Finding } from "../../core/finding.js";
import type { Diff } from "./diff.js";
import type { Presentation } from "./presentation.js";
import { type Suggestion, suggestionFor } from "./suggestion.js";

export interface Placement {
  anchor: Anchor;
  suggestion?: Suggestion;
}

const overlap = (a: Anchor, b: Anchor): boolean => a.path === b.path && a.first <= b.last && b.first <= a.last;

/**
 * Where a finding's comment goes: on the lines that its suggestion replaces, else on a changed line of the finding or
 * of its evidence, else on an unchanged one that the diff shows. `taken` are lines that already carry a suggestion.
 */
export function place(
  finding: Finding,
  diff: Diff,
  taken: readonly Anchor[],
  presentation: Presentation,
): Placement | undefined {
  const suggestion = finding.fix && suggestionFor(finding.fix, diff, presentation);
  if (suggestion && !taken.some((other) => overlap(suggestion, other))) return { anchor: suggestion, suggestion };

  const { path, line, endLine, trace } = finding;
  const own = Array.from({ length: endLine - line + 1 }, (_, index) => ({ path, line: line + index }));
  const candidates = [...own, ...trace].map(({ path, line }): Anchor => ({ path, first: line, last: line }));
  const anchor =
    candidates.find((candidate) => diff.get(candidate.path)?.isAdded(candidate.first)) ??
    candidates.find((candidate) => diff.get(candidate.path)?.shows(candidate));
  return anchor && { anchor };
}
