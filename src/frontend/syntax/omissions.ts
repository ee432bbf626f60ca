import type { Span, Token } from "./token.js";

/** Stands for a statement that could not be parsed. No C++ name is spelled like it. */
export const UNREAD_STATEMENT = "<unread>";

/** The code of one file that did not reach the tree. It may define or change whatever it names. */
export class Omissions {
  readonly words = new Set<string>();
  /** Where declarations are missing. */
  readonly gaps: Span[] = [];
  /** The code that was lost to a parse error or a limit, rather than to an unknown macro or another platform. */
  readonly failures: (readonly Token[])[] = [];

  get partlyParsed(): boolean {
    return this.failures.length > 0;
  }

  skipWord(token: Token): void {
    if (token.kind === "word") this.words.add(token.text);
  }

  skipDeclaration(tokens: readonly Token[]): void {
    for (const token of tokens) this.skipWord(token);
    const [first, last] = [tokens[0], tokens.at(-1)];
    if (first && last) this.gaps.push({ start: first.start, end: last.end });
  }
}
