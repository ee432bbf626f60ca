import { isBrief } from "../../core/finding.js";
import type { Report } from "../../core/report.js";
import { caseFor, explanationFold, headline } from "./finding-text.js";
import { blocks } from "./markdown-text.js";
import { buildLine, extent, gaps, latentFold, ruleTable } from "./overview.js";
import type { Presentation } from "./presentation.js";
import { tally, worstFirst } from "./verdict.js";

/** The summary and every comment as one document, for a terminal or a CI summary. Each fix shows as a patch. */
export function markdownReport(report: Report, presentation: Presentation): string {
  const findings = worstFirst(report.findings.filter((finding) => !isBrief(finding)));
  return `${blocks(
    `## Staticwise: ${tally(report.findings) || "no findings"}`,
    ruleTable(findings, presentation),
    latentFold(report.findings.filter(isBrief), presentation),
    gaps(report.files),
    `${extent(report)}. ${buildLine(report)}`,
    ...findings.map((finding) =>
      blocks("---", headline(finding), caseFor(finding, presentation), explanationFold(finding, presentation, false)),
    ),
  )}\n`;
}
