import { markdownReport } from "../../review/document.js";
import { explanationOf } from "../../rules/explanation.js";
import type { Inspection } from "../check/inspector.js";

export function format({ report, contentOf }: Inspection): string {
  return markdownReport(report, { contentOf, explanationOf });
}
