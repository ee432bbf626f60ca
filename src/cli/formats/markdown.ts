import { markdownReport } from "../../pull-request/decide/document.js";
import { explanationOf } from "../../rules/rule-pages.js";
import type { Inspection } from "../check/inspector.js";

export function format({ report, contentOf }: Inspection): string {
  return markdownReport(report, { contentOf, explanationOf });
}
