import { eastAsianWidth } from "get-east-asian-width";
import { printable } from "../terminal.js";

const LONGEST_LINE = 160;
const LEAD_IN = 60;

export const displayed = (code: string): string => printable(code.replaceAll("\t", "    "));

function widthOf(text: string): number {
  let width = 0;
  for (const character of text.replace(/\p{Mn}/gu, "")) width += eastAsianWidth(character.codePointAt(0) ?? 0);
  return width;
}

export interface Excerpt {
  code: string;
  /** Lines up under `code` on a terminal. */
  underline: string;
}

/** A line of source with the part between two offsets marked. A very long line is cut around that part. */
export function excerptOf(line: string, start: number, end: number): Excerpt {
  const from = line.length > LONGEST_LINE ? Math.max(0, start - LEAD_IN) : 0;
  const to = from + LONGEST_LINE;
  const before = (from > 0 ? "…" : "") + displayed(line.slice(from, start));
  const marked = displayed(line.slice(start, Math.min(end, to)));
  const after = displayed(line.slice(end, to)) + (line.length > to ? "…" : "");
  return {
    code: before + marked + after,
    underline: " ".repeat(widthOf(before)) + "^".padEnd(widthOf(marked), "~"),
  };
}
