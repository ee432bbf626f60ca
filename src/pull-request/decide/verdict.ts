import type { Config } from "../../config/config.js";
import { type Finding, SEVERITIES } from "../../core/finding.js";
import { counted } from "./markdown-text.js";

export type Conclusion = "success" | "neutral" | "failure";

const rank = ({ severity }: Pick<Finding, "severity">): number => SEVERITIES.indexOf(severity);

export function worstFirst(findings: readonly Finding[]): Finding[] {
  return findings.toSorted((a, b) => rank(a) - rank(b));
}

/** `unread` counts the changed files that were skipped: a change that was not read is not called clean. */
export function conclusionOf(findings: readonly Finding[], failOn: Config["fail-on"], unread: number): Conclusion {
  if (failOn !== "never" && findings.some((finding) => rank(finding) <= rank({ severity: failOn }))) return "failure";
  return findings.length + unread > 0 ? "neutral" : "success";
}

/** As in "2 errors and 1 note". */
export function tally(findings: readonly Finding[], adjective = ""): string {
  const counts = SEVERITIES.flatMap((severity) => {
    const count = findings.filter((finding) => finding.severity === severity).length;
    return count > 0 ? [counted(count, adjective + severity)] : [];
  });
  return new Intl.ListFormat("en-GB").format(counts);
}
