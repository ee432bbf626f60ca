import { groupBy } from "../../core/collections.js";
import type { Span } from "../../frontend/syntax/token.js";
import type { SourceFile } from "../../model/files/source-file.js";
import type { Change } from "../../rules/rule.js";

/** One file's text after a rewrite, and the way between its offsets and the original's. */
export class ChangedText {
  readonly text: string;
  /** Where the text of each change has come to lie. */
  private readonly written: Span[] = [];

  /** The changes are in order, and do not overlap. */
  constructor(
    original: string,
    readonly changes: readonly Change[],
  ) {
    let [text, copied] = ["", 0];
    for (const change of changes) {
      text += original.slice(copied, change.start);
      this.written.push({ start: text.length, end: text.length + change.text.length });
      text += change.text;
      copied = change.end;
    }
    this.text = text + original.slice(copied);
  }

  /** Where a character of the new text was. Undefined for one that the rewrite wrote. */
  originOf(offset: number): number | undefined {
    const index = this.written.findLastIndex(({ start }) => start <= offset);
    const [written, change] = [this.written[index], this.changes[index]];
    if (!written || !change) return offset;
    return offset < written.end ? undefined : change.end + offset - written.end;
  }

  /** Whether a character of the original is gone. */
  replaces(offset: number): boolean {
    return this.changes.some(({ start, end }) => start <= offset && offset < end);
  }

  /** Whether a span of the original has a change in it or at its edge. */
  touches(span: Span): boolean {
    return this.changes.some((change) => meet(change, span));
  }

  /** The same for a span of the new text. */
  hasWritten(span: Span): boolean {
    return this.written.some((written) => meet(written, span));
  }
}

const meet = (left: Span, right: Span): boolean => left.start <= right.end && right.start <= left.end;

/** By path. */
export type ChangedTexts = ReadonlyMap<string, ChangedText>;

export function changedTexts(changes: readonly Change[]): ChangedTexts {
  const byFile = groupBy<SourceFile, Change>(changes, ({ file }) => file);
  return new Map([...byFile].map(([file, own]) => [file.path, new ChangedText(file.text, own)]));
}
