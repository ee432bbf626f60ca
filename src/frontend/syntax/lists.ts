/**
 * Finds the brackets that can only hold values, or only parameters. Their items are parsed one by one, since an item
 * reads like an earlier one far more often than a whole list does. Each function gives nothing when in doubt.
 */
import { TYPE_KEYWORDS } from "./keywords.js";
import type { Outline, TokenRange } from "./outline.js";
import { isName } from "./showing.js";
import { afterAngles } from "./token.js";

/** The ranges between the commas. `<` starts template arguments among parameters, and may be either among values. */
function itemsBetween(outline: Outline, open: number, close: number, areTypes: boolean): TokenRange[] | undefined {
  // An item is allowed less depth than a body may need.
  for (let index = open + 1; index < close; index++) if (outline.holdsBody(index)) return undefined;
  const ranges: TokenRange[] = [];
  let from = open + 1;
  for (let index = from, inValue = !areTypes, token; index < close && (token = outline.tokens[index]); index++) {
    const { text, nesting } = token.word;
    if (text === ";" || text === "..." || (text === "<" && inValue)) return undefined;
    if (text === "<") index = (afterAngles(outline.tokens, index) ?? close) - 1;
    else if (nesting > 0) index = outline.closerOf(index, close);
    else if (text === "=") inValue = true;
    else if (text === ",") {
      ranges.push({ from, to: index });
      [from, inValue] = [index + 1, !areTypes];
    }
  }
  return [...ranges, { from, to: close }];
}

const followsName = ({ tokens }: Outline, open: number): boolean => tokens.slice(open - 1, open).some(isName);

/** `inExpression` says that no declarator can stand there. Otherwise a literal or a member access must show it. */
export function argumentsBetween(
  outline: Outline,
  open: number,
  close: number,
  inExpression: boolean,
): TokenRange[] | undefined {
  const inside = followsName(outline, open) ? outline.tokens.slice(open + 1, close) : [];
  const telling = inside.find(
    ({ kind, text }) => /^(<|\[|=|decltype|\.|->)$/.test(text) || (kind !== "word" && kind !== "punctuation"),
  );
  const holdsValue = telling !== undefined && !/^(<|\[|=|decltype)$/.test(telling.text);
  const isCall = inExpression || holdsValue || /^(\.|->)$/.test(outline.tokens[open - 2]?.text ?? "");
  return inside.length > 0 && isCall && !inside.some(({ text }) => text === "{")
    ? itemsBetween(outline, open, close, false)
    : undefined;
}

/** Unless they are sure to be a function's, one of them must start as no expression can. */
export function parametersBetween(
  outline: Outline,
  open: number,
  close: number,
  isFunction: boolean,
): TokenRange[] | undefined {
  const ranges = followsName(outline, open) && close > open + 1 ? itemsBetween(outline, open, close, true) : undefined;
  const startsWithType = ({ from }: TokenRange): boolean => {
    const [first, second] = outline.tokens.slice(from, from + 2);
    return (
      first?.text === "const" ||
      (!!first && !!second && isName(second) && (isName(first) || TYPE_KEYWORDS.has(first.text)))
    );
  };
  return isFunction || ranges?.some(startsWithType) ? ranges : undefined;
}

/** Shorter lists in braces mostly read like an earlier one as they are. */
const TABLE_TOKENS = 40;

/** The rows of a long list in braces, after `=` or as a row itself. A comma at its end is left out. */
export function rowsBetween(outline: Outline, open: number, close: number, isItem: boolean): TokenRange[] | undefined {
  const { tokens } = outline;
  if (close - open < TABLE_TOKENS || !(isItem || tokens[open - 1]?.text === "=")) return undefined;
  const ranges = itemsBetween(outline, open, close, false)?.filter(({ from }) => from < close);
  return ranges?.some(({ from }) => /^[.[]$/.test(tokens[from]?.text ?? "")) ? undefined : ranges;
}
