import { firstWhere } from "../../core/collections.js";

/** Turns offsets in a text into lines and columns, both from 1. */
export class LineIndex {
  private readonly starts = [0];

  constructor(text: string) {
    for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) this.starts.push(at + 1);
  }

  positionOf(offset: number): { line: number; column: number } {
    const line = firstWhere(this.starts, (start) => start > offset);
    return { line, column: offset - (this.starts[line - 1] ?? 0) + 1 };
  }
}
