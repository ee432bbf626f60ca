import { type Word, wordOf, isCloser } from "./words.js";

/** Offsets into a file's text, in UTF-16 units. The end is exclusive. */
export interface Span {
  start: number;
  end: number;
}

/** The `#if` arms around some code. */
export interface Condition {
  /** Every test that must hold. A test that must fail is the same text behind `!`. */
  tests: string[];
  /** Whether a plain GCC build on Linux compiles this code. */
  isDefault: boolean;
}

export type TokenKind = "word" | "number" | "string" | "character" | "punctuation" | "directive";

/** The macros that a token came through, which it may not expand again. */
export interface ExpansionChain {
  name: string;
  depth: number;
  outer: ExpansionChain | undefined;
}

export interface Token extends Span {
  kind: TokenKind;
  text: string;
  /** That of its text. All strings have one word, and so have all other literals. */
  word: Word;
  startsLine: boolean;
  /** Written in a macro's replacement. Its span is then that of the whole invocation. */
  inMacro: boolean;
  chain: ExpansionChain | undefined;
  condition: Condition | undefined;
  /** Attributes and unknown macros that stood just before this token. */
  notes: string[] | undefined;
}

const [ANY_STRING, ANY_NUMBER] = [wordOf('""'), wordOf("0")];

export const wordOfLiteral = (kind: TokenKind): Word => (kind === "string" ? ANY_STRING : ANY_NUMBER);

const wordFor = (kind: TokenKind, text: string): Word =>
  kind === "word" || kind === "punctuation" ? wordOf(text) : wordOfLiteral(kind);

export function makeToken(kind: TokenKind, written: string, start: number, end: number, startsLine = false): Token {
  const word = wordFor(kind, written);
  return tokenOf(kind, kind === "word" || kind === "punctuation" ? word.text : written, word, start, end, startsLine);
}

export function tokenOf(
  kind: TokenKind,
  text: string,
  word: Word,
  start: number,
  end: number,
  startsLine: boolean,
): Token {
  return {
    kind,
    text,
    word,
    start,
    end,
    startsLine,
    inMacro: false,
    chain: undefined,
    condition: undefined,
    notes: undefined,
  };
}

/** Spelled out, since spreading an object is several times slower and this is done for every expanded token. */
export function copyOf({ kind, text, word, start, end, startsLine, inMacro, chain, condition, notes }: Token): Token {
  return { kind, text, word, start, end, startsLine, inMacro, chain, condition, notes };
}

/** A copy that counts as written in a macro's replacement. */
export function fromMacro(token: Token): Token {
  const copy = copyOf(token);
  copy.inMacro = true;
  return copy;
}

/** A token like `model`, placed where another one is. */
export function placedAt({ kind, text, word }: Token, { start, end, inMacro, chain, condition }: Token): Token {
  return { kind, text, word, start, end, startsLine: false, inMacro, chain, condition, notes: undefined };
}

/** A token that the source does not hold, placed where another one is. */
export function standIn(kind: TokenKind, text: string, at: Token): Token {
  return placedAt(makeToken(kind, text, 0, 0), at);
}

/** The same token, with its notes, but another text. */
export function respelled(token: Token, text: string, kind = token.kind): Token {
  const copy = standIn(kind, text, token);
  copy.startsLine = token.startsLine;
  copy.notes = token.notes;
  return copy;
}

const CLOSER_OF = new Map([
  ["(", ")"],
  ["[", "]"],
  ["{", "}"],
]);

/** The index of the bracket that closes the one at `open`, or `end` when none does. */
export function closerOf(tokens: readonly Token[], open: number, end = tokens.length): number {
  const opener = tokens[open]?.text ?? "";
  const closer = CLOSER_OF.get(opener);
  for (let index = open, depth = 0; index < end; index++) {
    const text = tokens[index]?.text;
    if (text === opener) depth++;
    else if (text === closer && --depth === 0) return index;
  }
  return end;
}

/** The index after the template arguments that open at `open`, or undefined when that `<` is an operator. */
export function afterAngles(tokens: readonly Token[], open: number): number | undefined {
  for (let index = open, depth = 0; index < tokens.length; index++) {
    const text = tokens[index]?.text ?? "";
    if (text === "<") depth++;
    else if (text === ">" || text === ">>") depth -= text.length;
    else if (text === "(" || text === "[") index = closerOf(tokens, index);
    else if (text === ";" || text === "{" || isCloser(text)) return undefined;
    if (depth <= 0) return index + 1;
  }
  return undefined;
}

/** The index after a word with its qualifiers and template arguments. */
export function afterName(tokens: readonly Token[], index: number): number | undefined {
  let end: number | undefined = tokens[index]?.text === "::" ? index : index - 1;
  do {
    if (tokens[++end]?.kind !== "word") return undefined;
    end = tokens[end + 1]?.text === "<" ? afterAngles(tokens, end + 1) : end + 1;
  } while (end !== undefined && tokens[end]?.text === "::");
  return end;
}

export const wordsIn = (text: string): string[] => text.match(/[A-Za-z_]\w*/g) ?? [];
