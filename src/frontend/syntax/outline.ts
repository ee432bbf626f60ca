import { ACCESS_KEYWORDS, CLASS_KEYS, wordSet } from "./keywords.js";
import { afterAngles, type Token } from "./token.js";

/** What a pair of braces holds. */
export type Context = "namespace" | "class" | "block";

/** Token indexes. The end is exclusive. */
export interface TokenRange {
  from: number;
  to: number;
}

/** What the brace at `open` begins, going by the declaration that starts at `from`. */
export function contextOfBrace(tokens: readonly Token[], from: number, open: number): Context | "enum" | "value" {
  let context: Context | "enum" = "block";
  for (let index = from; index < open; index++) {
    const text = tokens[index]?.text ?? "";
    if (text === "namespace" || (text === "extern" && index + 2 === open)) return "namespace";
    if (text === "=") return "value";
    if (text === "<") index = (afterAngles(tokens, index) ?? index + 1) - 1;
    else if (CLASS_KEYS.has(text) && context === "block") context = text === "enum" ? "enum" : "class";
    else if (text === ":" && context === "class") break;
    else if (text === "(" && tokens[index - 1]?.text !== "decltype") return "block";
  }
  return context;
}

const ONLY_IN_BODY = wordSet("; if for while switch public");

/** Where brackets close and where declarations and statements end, from tokens alone. */
export class Outline {
  /** By the index of an opening bracket. 0 when it is never closed. */
  private readonly closers: Int32Array;
  private readonly bodies: Uint8Array;

  constructor(readonly tokens: readonly Token[]) {
    this.closers = new Int32Array(tokens.length);
    this.bodies = new Uint8Array(tokens.length);
    const open: number[] = [];
    const innermost = (): string | undefined => tokens[open.at(-1) ?? -1]?.text;
    for (let index = 0, token; (token = tokens[index]); index++) {
      const { text, nesting } = token.word;
      if (nesting > 0) {
        open.push(index);
      } else if (nesting < 0) {
        // Braces outrank other brackets, so that a stray parenthesis spoils nothing beyond its block.
        while (text === "}" && open.length > 0 && innermost() !== "{") open.pop();
        if (open.length > 0 && (text === "}" || innermost() !== "{")) this.closers[open.pop() ?? 0] = index;
      } else if (ONLY_IN_BODY.has(text) && innermost() === "{") {
        this.bodies[open.at(-1) ?? 0] = 1;
      }
    }
  }

  /** The index of the bracket that closes the one at `open`, or `limit` when none does before that. */
  closerOf(open: number, limit: number): number {
    return Math.min(this.closers[open] || limit, limit);
  }

  /** Whether this is a brace with something directly inside that only statements or members have. */
  holdsBody(open: number): boolean {
    return this.bodies[open] === 1;
  }

  /**
   * Where the declaration or statement at `from` ends. In doubt it takes in the next one too, which does no harm.
   * An inner statement is one that another controls, and leaves to that an `else` that is not its own.
   */
  endOfUnit(from: number, limit: number, isInner = false): number {
    const { tokens } = this;
    if (tokens[from + 1]?.text === ":" && from + 1 < limit && ACCESS_KEYWORDS.has(tokens[from]?.text ?? ""))
      return from + 2;
    let awaitsWhile = false;
    let elses = isInner ? 0 : limit;
    for (let index = from, token; index < limit && (token = tokens[index]); index++) {
      const { text, nesting } = token.word;
      if (text === "}") return index + 1;
      if (text === "do") awaitsWhile = true;
      else if (text === "if") elses++;
      if (text !== ";" && nesting <= 0) continue;
      const open = index;
      if (text !== ";") index = this.closerOf(open, limit);
      // An unclosed parenthesis must not swallow the rest of the file.
      if (index === limit && text !== "{") index = open;
      const next = tokens[index + 1]?.text ?? "";
      if ((next === "else" && elses-- > 0) || (next === "while" && awaitsWhile)) continue;
      if (text === ";" || (text === "{" && next === "else")) return index + 1;
      // Braces that an operator follows hold a value.
      const isOperator = next !== "}" && next !== "~" && tokens[index + 1]?.kind === "punctuation";
      if (text !== "{" || next === "catch" || isOperator) continue;
      const context = contextOfBrace(tokens, from, open);
      if (context === "block" || context === "namespace") return Math.min(index + 1, limit);
    }
    return limit;
  }
}
