import { TokenList } from "./token-list.js";
import { type Token, type TokenKind, tokenOf } from "./token.js";
import type { Word } from "./words.js";

/** Above this, tokens are made as they are needed, so that one huge file does not hold memory for good. */
const MOST_TOKENS = 200_000;

/**
 * A file's tokens live just long enough for the garbage collector to copy them twice, which is a large share of the
 * time. No fact holds a token, so the next file can have the same objects.
 */
export class TokenPool {
  private readonly tokens: Token[] = [];
  private buffers: [Token[], Token[]] = [[], []];
  private used = 0;

  /** No token that it has given may be in use after this. */
  reclaim(): void {
    this.used = 0;
    if (this.buffers.some(({ length }) => length > MOST_TOKENS)) this.buffers = [[], []];
  }

  /** A pass reads the last list and writes this one, so the one before that may no longer be used. */
  newList(): TokenList {
    this.buffers.reverse();
    return new TokenList(this.buffers[0]);
  }

  tokenOf(kind: TokenKind, text: string, word: Word, start: number, end: number, startsLine: boolean): Token {
    const token = this.used < this.tokens.length ? this.tokens[this.used++] : undefined;
    if (!token) {
      const made = tokenOf(kind, text, word, start, end, startsLine);
      if (this.used < MOST_TOKENS) this.used = this.tokens.push(made);
      return made;
    }
    token.kind = kind;
    token.text = text;
    token.word = word;
    token.start = start;
    token.end = end;
    token.startsLine = startsLine;
    token.inMacro = false;
    token.chain = token.condition = token.notes = undefined;
    return token;
  }
}
