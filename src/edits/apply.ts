import type { Edit } from "../core/finding.js";
import { decode, encode } from "../frontend/syntax/encoding.js";

/** The edits do not fit the file that they were given. */
export class EditError extends Error {}

interface Line {
  start: number;
  length: number;
  /** Empty on the last line. */
  ending: string;
}

function linesOf(text: string): Line[] {
  const lines: Line[] = [];
  let start = 0;
  for (const { 0: ending, index } of text.matchAll(/\r\n?|\n/g)) {
    lines.push({ start, length: index - start, ending });
    start = index + ending.length;
  }
  return [...lines, { start, length: text.length - start, ending: "" }];
}

function offsetOf(lines: Line[], path: string, line: number, column: number): number {
  const found = lines[line - 1];
  if (!found || column < 1 || column > found.length + 1)
    throw new EditError(`${path} has no position ${line}:${column}`);
  return found.start + column - 1;
}

/**
 * Applies one file's edits to its text, which has no byte-order mark. New lines end as the line that they go into does.
 * Insertions at one place keep their order.
 */
export function applyEdits(text: string, edits: readonly Edit[]): string {
  const lines = linesOf(text);
  const spans = edits.map((edit) => ({
    edit,
    start: offsetOf(lines, edit.path, edit.line, edit.column),
    end: offsetOf(lines, edit.path, edit.endLine, edit.endColumn),
  }));
  let result = "";
  let copied = 0;
  for (const { edit, start, end } of spans.sort((a, b) => a.start - b.start || a.end - b.end)) {
    if (start < copied || end < start) throw new EditError(`Edits overlap at ${edit.path}:${edit.line}:${edit.column}`);
    const ending = lines[edit.line - 1]?.ending || lines[edit.line - 2]?.ending || "\n";
    result += text.slice(copied, start) + edit.text.replaceAll("\n", ending);
    copied = end;
  }
  return result + text.slice(copied);
}

/** Keeps the file's encoding, byte-order mark and line ends. */
export function applyEditsToBytes(bytes: Uint8Array, edits: readonly Edit[]): Uint8Array {
  const decoded = decode(bytes);
  const unwritable = decoded.encoding === "latin1" && edits.find(({ text }) => /[\u0100-\uffff]/.test(text));
  if (unwritable) throw new EditError(`${unwritable.path} is in a legacy code page that cannot hold the new text`);
  return encode({ ...decoded, text: applyEdits(decoded.text, edits) });
}

/** Files come in the order of their first edit. */
export function editsByPath(edits: readonly Edit[]): Map<string, Edit[]> {
  const groups = new Map<string, Edit[]>();
  for (const edit of edits) {
    const group = groups.get(edit.path);
    if (group) group.push(edit);
    else groups.set(edit.path, [edit]);
  }
  return groups;
}
