import { copyWith } from "../../core/collections.js";
import { looksLikeMacro } from "./conventions.js";
import { CLASS_KEYS, CONVERSION_FUNCTION, SIZE_KEYWORDS, SIZED_TYPES, TYPE_KEYWORDS } from "./keywords.js";
import type { Context } from "./outline.js";
import { disguised, isName } from "./showing.js";
import { LIMITS } from "./source-limits.js";
import { afterAngles, afterName, closerOf, respelled, standIn, type Token } from "./token.js";
import { MACRO_NOTE } from "./unknown-macros.js";
import { isOpener } from "./words.js";

/** What takes the place of `length` tokens. */
type Edit = [length: number, ...tokens: Token[]];

/** One token of a unit that did not parse. Distances count from it. */
class Place {
  /** The distance past this token, or past the brackets that it opens. */
  readonly end: number;

  constructor(
    readonly tokens: Token[],
    readonly context: Context,
    readonly index: number,
    readonly token: Token,
  ) {
    this.end = this.after(0);
  }

  text(distance = 0): string {
    return this.tokens[this.index + distance]?.text ?? "";
  }

  slice(from: number, to: number): Token[] {
    return this.tokens.slice(this.index + from, this.index + to);
  }

  isName(distance = 0): boolean {
    const token = this.tokens[this.index + distance];
    return token !== undefined && (isName(token) || SIZED_TYPES.has(token.text));
  }

  endsType(distance: number): boolean {
    return this.isName(distance) || TYPE_KEYWORDS.has(this.text(distance)) || /^>>?$/.test(this.text(distance));
  }

  after(distance: number): number {
    const open = this.index + distance;
    if (this.text(distance) === "<") return (afterAngles(this.tokens, open) ?? open + 1) - this.index;
    return isOpener(this.text(distance)) ? closerOf(this.tokens, open) + 1 - this.index : distance + 1;
  }

  /** The distance of the next token that matches, outside inner brackets, or else `limit`. */
  find(pattern: RegExp, from: number, limit = this.tokens.length - this.index): number {
    while (from < limit && !pattern.test(this.text(from))) from = this.after(from);
    return Math.min(from, limit);
  }

  /** An empty text makes a name that means nothing known. */
  made(text: string): Token {
    return standIn(/^\d/.test(text) ? "number" : /^\w*$/.test(text) ? "word" : "punctuation", text, this.token);
  }
}

/** With the text of the token that it applies to. `name` stands for any name. */
type Respelling = [text: string, edit: (at: Place) => Edit | false];

const ASSIGNMENT = /^([-+*/%&|^]|<<|>>)?=$/;
const ONLY_IN_VALUE = /^(new|\w+_cast|this|true|false|nullptr|sizeof|alignof|typeid|\.|->|[-+!~?|/%])$|^\d|["']/;

/** `T a(U(), new V);` declares a variable, since `new V` is no parameter. Braces leave the grammar no other reading. */
function argumentsInBraces(at: Place): Edit | false {
  const close = at.end - 1;
  if (at.context === "class" || !at.isName(-1) || !/^[;,]$/.test(at.text(close + 1))) return false;
  const followsType =
    at.endsType(-2) || /^([*,]|&&?)$/.test(at.text(-2)) || (at.text(-2) === "::" && at.context !== "block");
  if (!followsType || at.find(/^(=|return)$/, -at.index, 0) < 0) return false;
  const beforeDefault = at.slice(1, at.find(/^=$/, 1, close));
  if (at.context !== "block" && !beforeDefault.some(({ text }) => ONLY_IN_VALUE.test(text))) return false;
  const closer = disguised(at.tokens[at.index + close] ?? at.token, "}");
  return [at.end, disguised(at.token, "{"), ...at.slice(1, close), closer];
}

/** These keep the meaning. */
const GAPS_IN_GRAMMAR: Respelling[] = [
  [">>", (at) => [1, at.made(">"), at.made(">")]],
  // `unsigned(x)` and `short{1}` are conversions, like `int(x)`.
  ...[...SIZE_KEYWORDS].map((size): Respelling => [size, asInt]),
  // `(a = b, c)` would be the start of a fold, and `(0, a = b, c)` cannot be.
  ["(", (at) => isGrouping(at) && assignsBeforeComma(at) && [1, at.token, at.made("0"), at.made(",")]],
  // `(n::a) && b` would be a cast of `& &b`. No cast has doubled parentheses.
  ["(", (at) => isGrouping(at) && at.text(at.end) === "&&" && [at.end, at.token, ...at.slice(0, at.end), at.made(")")]],
  // The named arguments of pybind11 and fmt, `"x"_a = 1`, assign to a literal.
  ['""', (at) => at.text(1) === "=" && [1, at.made("")]],
  // `[&] -> T {` and `[&] mutable {` get empty parameters.
  ["[", (at) => lacksParameters(at) && [at.end, ...at.slice(0, at.end), at.made("("), at.made(")")]],
  // `{ .a{1} }` is `{ .a = {1} }`.
  ["{", (at) => at.text(-2) === "." && /^[{,]$/.test(at.text(-3)) && [1, at.made("="), at.token]],
  // The width of a bit-field that has an initializer or no name.
  [":", (at) => at.context === "class" && /^[=;]$/.test(at.text(2)) && [2]],
  // `T*... pack` parses as `T&... pack` does.
  ["*", (at) => at.text(1) === "..." && [1, disguised(at.token, "&")]],
  // `using Bases::f...;` and `{ {f<T>}... }` are read for one element.
  ["...", (at) => (at.text(1) === ";" || at.text(-1) === "}") && [1]],
  // A `throw` inside an expression parses as a unary operator.
  ["throw", (at) => /^[?:(,]$/.test(at.text(-1)) && [1, disguised(at.token, "co_await")]],
  // `co_return {a};` parses as `return {a};` does.
  ["co_return", (at) => [1, disguised(at.token, "return")]],
  // A conversion function that is called or named, as in `x.operator bool()`, becomes one word.
  ["operator", (at) => isUse(at) && [at.find(/^[(;]$/, 1), respelled(at.token, CONVERSION_FUNCTION)]],
  // `inline A::operator T()` would have a type `A::operator`. Nothing `explicit` has a type.
  ...["inline", "constexpr"].map((text): Respelling => [text, asExplicit]),
  // `~Box<T>()` is `~Box()`, and `new (T);` is `new T;`.
  ["<", (at) => at.text(-2) === "~" && at.text(at.end) === "(" && [at.end]],
  ["(", (at) => at.text(-1) === "new" && at.text(at.end) === ";" && [at.end, ...at.slice(1, at.end - 1)]],
  // What follows the parameters in the typedef of a function's type, such as `const`.
  [")", (at) => at.text(-at.index) === "typedef" && /^(\w+|&&?)$/.test(at.text(1)) && [at.find(/;/, 1), at.token]],
  // The handles of C++/CLI, `String^ s`, are pointers.
  ["^", (at) => (at.context !== "block" || /^>>?$/.test(at.text(1))) && [1, respelled(at.token, "*")]],
  ["(", argumentsInBraces],
];

function asInt(at: Place): Edit | false {
  return /^[({]$/.test(at.text(1)) && !TYPE_KEYWORDS.has(at.text(-1)) && [1, disguised(at.token, "int")];
}

function asExplicit(at: Place): Edit | false {
  return at.text(at.find(/^(operator|\()$/, 1)) === "operator" && [1, disguised(at.token, "explicit")];
}

/** Whether a bracket starts an operand, as no call or subscript does. */
const isGrouping = (at: Place): boolean => !at.endsType(-1) && !/^([)\]]|for)$/.test(at.text(-1));

const lacksParameters = (at: Place): boolean => isGrouping(at) && /^(->|mutable|noexcept)$/.test(at.text(at.end));

const assignsBeforeComma = (at: Place): boolean => at.find(/^,$/, at.find(ASSIGNMENT, 1, at.end), at.end) < at.end;

const isUse = (at: Place): boolean =>
  at.context === "block" || /^(\.|->)$/.test(at.text(-1)) || at.text(-at.index) === "using";

/** Takes out a name, with its arguments, that stands where only a macro from outside can. It leaves a note. */
function withoutMacro(at: Place, isMacro: (at: Place, end: number) => boolean): Edit | false {
  const end = at.text(1) === "(" ? at.after(1) : 1;
  const next = at.tokens[at.index + end];
  if (!next || /^(::|\.|->)$/.test(at.text(-1)) || !isMacro(at, end)) return false;
  const notes = [...(at.token.notes ?? []), MACRO_NOTE + at.text(), ...(next.notes ?? [])];
  at.tokens[at.index + end] = copyWith(next, { notes });
  return [end];
}

/** `Result CALL f()`, `char* RESTRICT p` and `int (CALL* f)()`. */
function splitsDeclaration(at: Place, end: number): boolean {
  if (!looksLikeMacro(at.text()) || looksLikeMacro(at.text(-1))) return false;
  if (at.text(end) !== "*") return at.isName(end) && (at.endsType(-1) || /^[*&]$/.test(at.text(-1)));
  return at.text(-1) === "(" ? at.text(end + 2) === ")" : TYPE_KEYWORDS.has(at.text(-1));
}

/** `f(IN HANDLE h)` and `afx_msg void f()`. A declaration has one type, so a name before a whole one is not it. */
function precedesType(at: Place, end: number): boolean {
  if (end > 1 && !looksLikeMacro(at.text())) return false;
  if (at.text(end) === "const") end++;
  if (TYPE_KEYWORDS.has(at.text(end)) || CLASS_KEYS.has(at.text(end))) return at.text(end) !== "auto";
  const next = (afterName(at.tokens, at.index + end) ?? at.tokens.length) - at.index;
  return at.isName(end) && (at.isName(next) || /^(\*|&&?|const)$/.test(at.text(next)));
}

/** The default of a template's parameter. */
function withoutDefault(at: Place): Edit | false {
  const head = at.slice(-at.index, 0).findLastIndex(({ text }) => text === "template");
  const close = head < 0 ? 0 : at.after(head + 1 - at.index) - 1;
  return close > 0 && [at.find(/^,$/, 1, close), at.token, at.made("")];
}

/** A declaration with a macro left out, or with an unknown type, is better than none. */
const LOSSY: Respelling[] = [
  ["name", (at) => withoutMacro(at, splitsDeclaration)],
  ["name", (at) => withoutMacro(at, precedesType)],
  // The arguments of a macro that stands for a type, as in `STACK_OF(X)* p`.
  ["(", (at) => looksLikeMacro(at.text(-1)) && /^[*&]$/.test(at.text(at.end)) && [at.end]],
  ["decltype", (at) => [at.after(1), at.made("")]],
  ["=", withoutDefault],
  // Template arguments, where `<` cannot be an operator.
  ["<", (at) => at.isName(-1) && at.end > 2 && isInType(at) && [at.end, at.token, at.made(""), at.made(">")]],
];

const isInType = (at: Place): boolean =>
  at.text(at.end) === "::" || at.find(at.context === "block" ? /^([(=]|return)$/ : /^=$/, -at.index, 0) === 0;

/** The same array if nothing changes. */
function applied([text, editAt]: Respelling, tokens: Token[], context: Context): Token[] {
  const [input, output] = [[...tokens], [] as Token[]];
  let changed = false;
  for (let index = 0, token; (token = input[index]);) {
    const applies = text === "name" ? isName(token) : text === token.word.text;
    const edit = applies && editAt(new Place(input, context, index, token));
    const [length, ...others] = edit || [1, token];
    output.push(...others);
    changed ||= edit !== false;
    index += length;
  }
  return changed ? output : tokens;
}

/**
 * Other ways to write a unit, each alone and then with those before it, the least lossy first. They could change the
 * meaning of code that parses, so they are tried only on code that does not.
 */
export function* respellingsOf(tokens: Token[], context: Context): Generator<Token[]> {
  if (tokens.length > LIMITS.respelledTokens) return;
  let combined = tokens;
  for (const respelling of [...GAPS_IN_GRAMMAR, ...LOSSY]) {
    const alone = applied(respelling, tokens, context);
    if (alone !== tokens) yield alone;
    const next = combined === tokens ? alone : applied(respelling, combined, context);
    if (next !== combined && next !== alone) yield next;
    combined = next;
  }
}
