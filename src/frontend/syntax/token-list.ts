import type { Token } from "./token.js";

/** The output of a pass, while it grows. Growing a long array is slow, so passes can reuse buffers. */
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

  /** All of them, in the buffer itself. */
  finish(): Token[] {
    this.buffer.length = this.length;
    return this.buffer;
  }

  /** A copy of those from an index on. */
  slice(from: number): Token[] {
    return this.buffer.slice(from, this.length);
  }
}
