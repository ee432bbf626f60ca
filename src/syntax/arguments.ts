import type { Outline, TokenRange } from "./outline.js";
import { isName } from "./showing.js";

/** Which parentheses can only hold the arguments of a call. Parsed one by one, arguments are nearly all familiar. */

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
