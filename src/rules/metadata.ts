import type { Severity } from "../core/finding.js";

export interface RuleMetadata {
  id: string;
  /** The `recommended` preset holds every family but `advice`. */
  family: "order" | "linkage" | "singletons" | "defects" | "advice";
  severity: Severity;
  /** One line. */
  summary: string;
}
