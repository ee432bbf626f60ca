import { TYPE_KEYWORDS } from "./keywords.js";
import type { Outline, TokenRange } from "./outline.js";
import { isName } from "./showing.js";

/** Which brackets can only hold values, or only parameters. Parsed one by one, those are nearly all familiar. */

/**
 * The arguments between the parentheses at `open` and `close`. Undefined if they may be something else, or if a comma
 * may not end one. `inExpression` says that no declarator can stand there.
 */
export function argumentsBetween(
  outline: Outline,
  open: number,
  close: number,
  inExpression: boolean,
): TokenRange[] | undefined {
  const { tokens } = outline;
  const callee = tokens[open - 1];
  if (!callee || !isName(callee) || close === open + 1) return undefined;
  const access = tokens[open - 2]?.text;
  let holdsValue = inExpression || access === "." || access === "->";
  let mayBeTypes = false;
  const ranges: TokenRange[] = [];
  let from = open + 1;
  for (let index = from, depth = 0, token; index < close && (token = tokens[index]); index++) {
    const { text, nesting } = token.word;
    if (text === "{" || text === ";" || text === "..." || (text === "<" && depth === 0)) return undefined;
    depth += nesting;
    if (text === "," && depth === 0) {
      ranges.push({ from, to: index });
      from = index + 1;
    }
    mayBeTypes ||= text === "<" || text === "[" || text === "=" || text === "decltype";
    holdsValue ||=
      !mayBeTypes && (text === "." || text === "->" || (token.kind !== "word" && token.kind !== "punctuation"));
  }
  ranges.push({ from, to: close });
  return holdsValue ? ranges : undefined;
}

/** The same for parameters. Unless they are sure to be a function's, one must start as no expression can. */
export function parametersBetween(
  { tokens }: Outline,
  open: number,
  close: number,
  isFunction: boolean,
): TokenRange[] | undefined {
  const name = tokens[open - 1];
  if (!name || !isName(name) || close === open + 1) return undefined;
  const ranges: TokenRange[] = [];
  let from = open + 1;
  let holdsType = isFunction;
  let inDefault = false;
  for (
    let index = from, depth = 0, token, next;
    index < close && (token = tokens[index]) && (next = tokens[index + 1]);
    index++
  ) {
    const { text, nesting } = token.word;
    if (text === "{" || text === ";" || text === "..." || depth < 0) return undefined;
    if (text === "<" || text === ">" || text === ">>") {
      if (inDefault) return undefined;
      depth += text === "<" ? 1 : -text.length;
    }
    depth += nesting;
    inDefault ||= text === "=";
    if (depth !== 0) continue;
    if (text === ",") {
      ranges.push({ from, to: index });
      from = index + 1;
      inDefault = false;
    } else if (token.kind === "word" && !inDefault) {
      holdsType ||= text === "const" || (isName(next) && (isName(token) || TYPE_KEYWORDS.has(text)));
    }
  }
  ranges.push({ from, to: close });
  return holdsType ? ranges : undefined;
}

/** Shorter lists in braces are mostly familiar as they are. */
const TABLE_TOKENS = 40;

/** The same for the items of a long list in braces, after `=` or as an item itself. A comma at its end is left out. */
export function rowsBetween(outline: Outline, open: number, close: number, isItem: boolean): TokenRange[] | undefined {
  const { tokens } = outline;
  if (close - open < TABLE_TOKENS || !(isItem || tokens[open - 1]?.text === "=")) return undefined;
  const ranges: TokenRange[] = [];
  let from = open + 1;
  for (let index = from, depth = 0, token; index < close && (token = tokens[index]); index++) {
    const { text, nesting } = token.word;
    const isDesignator = index === from && (text === "." || text === "[");
    if (isDesignator || outline.holdsBody(index) || text === "..." || (text === "<" && depth === 0)) return undefined;
    depth += nesting;
    if (text === "," && depth === 0) {
      ranges.push({ from, to: index });
      from = index + 1;
    }
  }
  if (from < close) ranges.push({ from, to: close });
  return ranges;
}
