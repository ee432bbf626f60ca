import type { Annotation } from "../../core/check-result.js";
import type { Finding } from "../../core/finding.js";
import { clip, oneLine } from "./markdown-text.js";

const LONGEST_TITLE = 255;
/** In characters. At three bytes each, this is under GitHub's 64 KB. */
const LONGEST_MESSAGE = 20_000;

export function annotationOf(finding: Finding): Annotation {
  const { path, line, column, endLine, endColumn, severity, rule, message, trace, consequence, fix } = finding;
  const steps = trace.map((step, index) => oneLine(`${index + 1}. ${step.path}:${step.line} ${step.note}`));
  const paragraphs = [oneLine(message), steps.join("\n"), oneLine(consequence), fix && `Fix: ${oneLine(fix.title)}`];
  return {
    ...{ path, line, column, endLine, endColumn, severity },
    title: clip(`Staticwise: ${rule}`, LONGEST_TITLE),
    message: clip(paragraphs.filter(Boolean).join("\n\n"), LONGEST_MESSAGE),
  };
}
