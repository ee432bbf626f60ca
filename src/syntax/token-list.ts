import type { Token } from "./token.js";

/** The output of a pass, while it grows. Growing a long array is slow, so passes can take turns with one buffer. */
export class TokenList {
  length = 0;

  constructor(private readonly buffer: Token[] = []) {}

  push(token: Token): void {
    this.buffer[this.length++] = token;
  }

  pop(): Token | undefined {
    return this.length > 0 ? this.buffer[--this.length] : undefined;
  }

  back(distance = 1): Token | undefined {
    return distance <= this.length ? this.buffer[this.length - distance] : undefined;
  }

  /** A copy of those from an index on. */
  slice(from = 0): Token[] {
    return this.buffer.slice(from, this.length);
  }
}
