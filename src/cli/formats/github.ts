import { posix } from "node:path";
import type { Finding, Severity } from "../../core/finding.js";
import type { Inspection } from "../check/inspector.js";
import { pathWithin } from "../check/targets.js";
import { printable } from "../terminal.js";
import { summaryOf } from "./summary.js";

const COMMANDS: Record<Severity, string> = { error: "error", warning: "warning", note: "notice" };

function workflowCommand(name: string, properties: Record<string, string | number>, lines: string[]): string {
  const fields = Object.entries(properties).map(
    ([key, value]) => `${key}=${String(value).replace(/[%:,\p{Cc}]/gu, encodeURIComponent)}`,
  );
  return `::${name} ${fields.join(",")}::${lines.map(printable).join("\n").replace(/[%\n]/g, encodeURIComponent)}`;
}

function annotationOf(finding: Finding, fileOf: (path: string) => string): string {
  const { rule, severity, path, line, column, endLine, endColumn, message, trace, consequence, fix } = finding;
  // GitHub takes columns only within one line, and counts the last one in.
  const columns = line === endLine && { col: column, endColumn: Math.max(column, endColumn - 1) };
  return workflowCommand(COMMANDS[severity], { file: fileOf(path), line, endLine, ...columns, title: rule }, [
    message,
    ...trace.map((step, index) => `${index + 1}. ${fileOf(step.path)}:${step.line} ${step.note}`),
    consequence,
    ...(fix ? [`Fix (${fix.safety}): ${fix.title}`] : []),
  ]);
}

export function format({ root, report }: Inspection): string {
  // GitHub finds a file only by its path from the top of the checkout.
  const folder = pathWithin(process.env.GITHUB_WORKSPACE ?? root, root) ?? "";
  const fileOf = (path: string): string => posix.join(folder, path);
  const skipped = report.files.skipped.map(({ path, reason }) => `${fileOf(path)}: ${reason}`);
  return [
    ...report.findings.map((finding) => annotationOf(finding, fileOf)),
    ...(skipped.length > 0 ? [workflowCommand("notice", { title: "Skipped by Staticwise" }, skipped)] : []),
    `${summaryOf(report)}\n`,
  ].join("\n");
}
