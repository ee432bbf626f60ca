import type { Range, Severity } from "./finding.js";

/** Its text is plain, not Markdown. */
export interface Annotation extends Range {
  path: string;
  severity: Severity;
  title: string;
  message: string;
}

/** How a check run ends. Branch protection lets `success`, `neutral` and `skipped` through. */
export interface CheckResult {
  conclusion: "success" | "neutral" | "skipped" | "failure" | "cancelled";
  title: string;
  summary: string;
  details?: string;
  annotations?: Annotation[];
}
