import { KEYWORDS, SIZED_TYPES, wordSet } from "./keywords.js";
import { copyOf, type Token } from "./token.js";
import { wordOf } from "./words.js";

/**
 * What the parser is shown for a token. All names are one name and all numbers one number, so most statements of a
 * repository read like an earlier one and are not parsed again. Nor can the grammar's own special words interfere.
 */

/**
 * Words that parse alike are shown alike. And after `a < b` the grammar would take the `>` of `>=` for the end of
 * template arguments.
 */
const RESPELLED = new Map(
  Object.entries({
    requires: "a",
    typeid: "sizeof",
    alignof: "sizeof",
    wchar_t: "int",
    char: "int",
    bool: "int",
    void: "int",
    float: "int",
    double: "int",
    protected: "public",
    private: "public",
    "->*": "%",
    ".*": "%",
    ">=": "<=",
    ">>=": "<<=",
  }),
);
const BEFORE_OPERAND = /^(return|[-+*/%&|^!~<=?,([]+|>>?=?)$/;
const FUNCTION_QUALIFIERS = wordSet(") const volatile &");

/** Every text that the parser may be shown. Its index here is its code. */
const TEXTS: string[] = [];
const codeOf = (text: string): number => (TEXTS.includes(text) ? TEXTS.indexOf(text) : TEXTS.push(text) - 1);

const NAME = codeOf("a");
const [SIZED_TYPE, NOEXCEPT, ZERO] = [codeOf("size_t"), codeOf("noexcept"), codeOf("0")];
const [TILDE, NOT, CONCEPT] = [codeOf("~"), codeOf("!"), codeOf("concept")];
const [SIZEOF, ONE, INT] = [codeOf("sizeof"), codeOf("1"), codeOf("int")];

function shownAs({ kind, word: { text } }: Token): number {
  // Knowing these to be types lets the grammar read `(size_t) -1` as a cast.
  if (SIZED_TYPES.has(text)) return SIZED_TYPE;
  const isName = kind === "word" && !KEYWORDS.has(text) && text !== "final" && text !== "override";
  return codeOf(RESPELLED.get(text) ?? (isName ? "a" : text));
}

export const isName = (token: Token): boolean => (token.word.shownAs ??= shownAs(token)) === NAME;

/** A token that keeps its text for whoever reads the tree, and is shown to the parser as another. */
export const disguised = (token: Token, shown: string): Token => Object.assign(copyOf(token), { word: wordOf(shown) });

/** The code of each token's text. */
export function show(tokens: readonly Token[], isInBlock: boolean): number[] {
  const codes = new Array<number>(tokens.length);
  for (let index = 0, token; index < tokens.length && (token = tokens[index]); index++) {
    const code = (token.word.shownAs ??= shownAs(token));
    // With a zero, the statement `f() = 0;` would read as a pure virtual function.
    codes[index] =
      code === ZERO && isInBlock
        ? ONE
        : code === SIZED_TYPE || code === NOEXCEPT || code === TILDE || code === CONCEPT
          ? inContext(code, tokens, index, isInBlock)
          : code;
  }
  return codes;
}

function inContext(code: number, tokens: readonly Token[], index: number, isInBlock: boolean): number {
  const previous = tokens[index - 1]?.text ?? "";
  // The grammar would take the `~a` of `x = ~a[b]` for the name of a destructor.
  if (code === TILDE) return (index === 0 ? isInBlock : BEFORE_OPERAND.test(previous)) ? NOT : code;
  // Before C++20 it is an ordinary name.
  if (code === CONCEPT) return previous.startsWith(">") && tokens[index + 2]?.text === "=" ? code : NAME;
  if (code === SIZED_TYPE) return previous === "::" || previous === "using" ? NAME : INT;
  return tokens[index + 1]?.text === "(" && !FUNCTION_QUALIFIERS.has(previous) ? SIZEOF : code;
}

export const textOf = (codes: readonly number[]): string => codes.map((code) => TEXTS[code]).join(" ");
