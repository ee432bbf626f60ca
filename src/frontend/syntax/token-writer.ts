import type { Token } from "./token.js";

/** Output under construction. Notes attach to the next token that is kept. */
export class TokenWriter {
  readonly tokens: Token[] = [];
  private notes: string[] | undefined;
  private droppedLineStart = false;

  push(token: Token): void {
    if (this.notes) {
      token.notes = [...this.notes, ...(token.notes ?? [])];
      token.startsLine ||= this.droppedLineStart;
      this.notes = undefined;
      this.droppedLineStart = false;
    }
    this.tokens.push(token);
  }

  note(text: string, dropped: Token): void {
    this.notes = [...(this.notes ?? []), ...(dropped.notes ?? []), text];
    this.droppedLineStart ||= dropped.startsLine;
  }

  textBack(distance = 1): string {
    return this.tokens.at(-distance)?.text ?? "";
  }
}
