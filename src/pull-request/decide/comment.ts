import type { Finding } from "../../core/finding.js";
import { caseFor, explanationFold, headline } from "./finding-text.js";
import { blocks, commitName } from "./markdown-text.js";
import { type Entry, withMarker } from "./marker.js";
import type { Presentation } from "./presentation.js";
import type { Suggestion } from "./suggestion.js";

/** The inline comment of an open finding. */
export function commentBody(
  entry: Entry,
  finding: Finding,
  presentation: Presentation,
  suggestion?: Suggestion,
): string {
  return withMarker(
    { ...entry, kind: "finding" },
    blocks(
      headline(finding),
      entry.commit && `**Back in ${commitName(entry.commit)}.** This had been fixed, and has returned.`,
      caseFor(finding, presentation, suggestion),
      explanationFold(finding, presentation, true),
    ),
  );
}
