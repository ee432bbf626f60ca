import { CLASS_KEYS, wordSet } from "./keywords.js";
import { afterAngles, closerOf, isOpener, type Token } from "./token.js";

/** What a pair of braces holds. */
export type Context = "namespace" | "class" | "block";

/** Token indexes. The end is exclusive. */
export interface TokenRange {
  from: number;
  to: number;
}

const CONTINUES_AFTER_BRACE = wordSet(", { ; ( . ... catch else while");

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

function continuesStatement(tokens: readonly Token[], from: number, next: number): boolean {
  const text = tokens[next]?.text;
  return text === "else" || (text === "while" && tokens.slice(from, next).some((token) => token.text === "do"));
}

/** Where the declaration or statement at `from` ends. In doubt it takes in the next one too, which does no harm. */
export function endOfUnit(tokens: readonly Token[], from: number, limit: number): number {
  for (let index = from; index < limit; index++) {
    const text = tokens[index]?.text ?? "";
    if (text === ";" && !continuesStatement(tokens, from, index + 1)) return index + 1;
    if (text === "}") return index + 1;
    if (!isOpener(text)) continue;
    const open = index;
    index = closerOf(tokens, open, limit);
    // An unclosed parenthesis must not swallow the rest of the file.
    if (index === limit && text !== "{") index = open;
    if (text !== "{" || CONTINUES_AFTER_BRACE.has(tokens[index + 1]?.text ?? "")) continue;
    const context = contextOfBrace(tokens, from, open);
    if (context === "block" || context === "namespace") return Math.min(index + 1, limit);
  }
  return limit;
}

export function unitsOf(tokens: readonly Token[], { from, to }: TokenRange): TokenRange[] {
  const units: TokenRange[] = [];
  while (from < to) {
    const end = endOfUnit(tokens, from, to);
    units.push({ from, to: end });
    from = end;
  }
  return units;
}
