import { wordSet } from "./keywords.js";
import { closerOf, respelled, standIn, type Token } from "./token.js";
import { looksLikeMacro } from "./conventions.js";

/** Each gives the tokens that take the place of the one at `index`, or nothing to keep it. */
type Respelling = (token: Token, index: number, tokens: Token[]) => Token[] | undefined;

const SIZES = wordSet("unsigned signed long short");
const textAt = (tokens: Token[], index: number): string => tokens[index]?.text ?? "";

/** The grammar takes `T& a(` for the start of a function, so `T& a(b.c);` becomes `T& a = (b.c);`. */
const referenceWithParentheses: Respelling = (token, index, tokens) => {
  const isDeclared = /^(&&?|\*)$/.test(textAt(tokens, index - 2)) && tokens[index - 1]?.kind === "word";
  const isLast = token.text === "(" && isDeclared && closerOf(tokens, index) === tokens.length - 2;
  return isLast ? [standIn("punctuation", "=", token), token] : undefined;
};

/** `(a = b, c)` becomes `(0, a = b, c)`. */
const assignmentBeforeComma: Respelling = (token, index, tokens) => {
  const isGrouping =
    token.text === "(" && /^[^\w)>\]]/.test(textAt(tokens, index - 1)) && textAt(tokens, index + 2) === "=";
  return isGrouping ? [token, standIn("number", "0", token), standIn("punctuation", ",", token)] : undefined;
};

const sizeAsConversion: Respelling = (token, index, tokens) =>
  SIZES.has(token.text) && textAt(tokens, index + 1) === "(" && tokens[index - 1]?.kind !== "word"
    ? [respelled(token, "int")]
    : undefined;

const closingAngles: Respelling = (token) =>
  token.text === ">>" ? [token, token].map((half) => respelled(half, ">")) : undefined;

/** In `f(IN HANDLE h)` and `extern API int x;` the first capitals cannot be the type. */
const macroBeforeType: Respelling = (token, index, tokens) => {
  const twoWordsFollow =
    tokens[index + 1]?.kind === "word" &&
    (tokens[index + 2]?.kind === "word" || /^[*&]$/.test(textAt(tokens, index + 2)));
  return token.kind === "word" && looksLikeMacro(token.text) && twoWordsFollow && textAt(tokens, index + 1) !== "const"
    ? []
    : undefined;
};

/** The default of a template's type parameter cannot be a pointer. */
const pointerAsDefault: Respelling = (token, index, tokens) =>
  token.text === "*" && textAt(tokens, index - 2) === "=" && /^[>,]$/.test(textAt(tokens, index + 1)) ? [] : undefined;

/** The grammar takes `(n::a) && b` for a cast of `& &b`. No cast has doubled parentheses. */
const nameBeforeAnd: Respelling = (token, index, tokens) => {
  if (token.text !== "(" && token.text !== ")") return undefined;
  const isInName = (at: number): boolean => tokens[at]?.kind === "word" || textAt(tokens, at) === "::";
  let [open, close] = token.text === "(" ? [index, index + 1] : [index - 1, index];
  while (isInName(open)) open--;
  while (isInName(close)) close++;
  const isOperand = textAt(tokens, open) === "(" && textAt(tokens, close) === ")" && close > open + 1;
  return isOperand && textAt(tokens, close + 1) === "&&" ? [token, token] : undefined;
};

const RESPELLINGS = [
  pointerAsDefault,
  referenceWithParentheses,
  assignmentBeforeComma,
  sizeAsConversion,
  closingAngles,
  macroBeforeType,
  nameBeforeAnd,
];

/**
 * Other ways to write the tokens that avoid a gap in the grammar. These could change the
 * meaning of code that parses, so they are tried only on code that does not.
 */
export function* respellingsOf(tokens: Token[]): Generator<Token[]> {
  for (const respelling of RESPELLINGS) {
    const others = tokens.flatMap((token, index) => respelling(token, index, tokens) ?? token);
    if (others.length !== tokens.length || others.some((token, index) => token !== tokens[index])) yield others;
  }
}
