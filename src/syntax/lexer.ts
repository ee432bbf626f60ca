import { makeToken, type Token, type TokenKind } from "./token.js";

const NEWLINE = 10;
const DOUBLE_QUOTE = 34;
const HASH = 35;
const SINGLE_QUOTE = 39;
const STAR = 42;
const DOT = 46;
const SLASH = 47;
const BACKSLASH = 92;

const NUMBER = /\.?\d(?:[eEpP][+-]|'\w|[\w.])*/y;
const PUNCTUATION = /<=>|<<=|>>=|->\*|\.\.\.|::|->|\+\+|--|<<|>>|&&|\|\||##|\.\*|[-+*/%&|^<>=!]=|[^]/y;
const RAW_OPENING = /"([^\s()\\]{0,16})\(/y;
const LITERAL_PREFIX = /^(?:u8|[uUL])?R?$/;
const NEVER_JOINED = new Set([..."(){}[];,?~"].map((character) => character.charCodeAt(0)));

const isDigit = (code: number): boolean => code >= 48 && code <= 57;
const isSpace = (code: number): boolean => code <= 32 || code === 0xa0 || code === 0xfeff;
const isWordPart = (code: number): boolean =>
  (code >= 97 && code <= 122) ||
  (code >= 65 && code <= 90) ||
  code === 95 ||
  isDigit(code) ||
  code === 36 ||
  (code > 127 && !isSpace(code));

function endOfMatch(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : at + 1;
}

function endOfWord(text: string, at: number): number {
  while (isWordPart(text.charCodeAt(at))) at++;
  return at;
}

function endOfLineComment(text: string, at: number): number {
  let end = text.indexOf("\n", at);
  while (end > 0 && text.charCodeAt(end - 1) === BACKSLASH) end = text.indexOf("\n", end + 1);
  return end < 0 ? text.length : end;
}

function endOfBlockComment(text: string, at: number): number {
  const close = text.indexOf("*/", at + 2);
  return close < 0 ? text.length : close + 2;
}

/** An unclosed literal ends with its line, as prose under `#if 0` needs. */
function endOfQuoted(text: string, at: number): number {
  const quote = text.charCodeAt(at);
  for (let index = at + 1; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code === BACKSLASH) index++;
    else if (code === NEWLINE) return index;
    else if (code === quote) return index + 1;
  }
  return text.length;
}

function endOfRawString(text: string, at: number): number {
  RAW_OPENING.lastIndex = at;
  const delimiter = RAW_OPENING.exec(text)?.[1];
  if (delimiter === undefined) return endOfQuoted(text, at);
  const close = text.indexOf(`)${delimiter}"`, at);
  return close < 0 ? text.length : close + delimiter.length + 2;
}

/** Takes in a user-defined suffix, but not the macro of `"%"PRIu64`. */
function endOfSuffix(text: string, at: number): number {
  const code = text.charCodeAt(at);
  return code === 95 || (code >= 97 && code <= 122) ? endOfWord(text, at) : at;
}

/** One logical line, with continuations joined and comments as spaces. */
function readDirective(text: string, start: number): Token {
  let line = "";
  let at = start + 1;
  while (at < text.length && text.charCodeAt(at) !== NEWLINE) {
    const code = text.charCodeAt(at);
    let end = at + 1;
    if (code === BACKSLASH && /^[ \t]*\n/.test(text.slice(end, end + 80))) {
      end = text.indexOf("\n", at) + 1;
    } else if (code === SLASH && text.charCodeAt(end) === SLASH) {
      end = endOfLineComment(text, at);
    } else if (code === SLASH && text.charCodeAt(end) === STAR) {
      end = endOfBlockComment(text, at);
      line += " ";
    } else {
      if (code === DOUBLE_QUOTE || code === SINGLE_QUOTE) end = endOfQuoted(text, at);
      else if (isDigit(code)) end = endOfMatch(NUMBER, text, at);
      else if (isWordPart(code)) end = endOfWord(text, at);
      line += text.slice(at, end);
    }
    at = end;
  }
  return makeToken("directive", line.trim(), start, at, true);
}

export interface LexerOptions {
  /** Off for the inside of a directive, where `#` is an operator. */
  directives?: boolean;
  onComment?: (start: number, end: number) => void;
}

/** Splits text with LF line ends into preprocessing tokens. Any text gives some tokens. */
export function tokenize(text: string, { directives = true, onComment }: LexerOptions = {}): Token[] {
  const tokens: Token[] = [];
  let startsLine = true;
  for (let at = 0; at < text.length;) {
    const code = text.charCodeAt(at);
    if (isSpace(code) || code === BACKSLASH) {
      if (code === NEWLINE) startsLine = true;
      at++;
      continue;
    }
    const next = text.charCodeAt(at + 1);
    if (code === SLASH && (next === SLASH || next === STAR)) {
      const end = next === SLASH ? endOfLineComment(text, at) : endOfBlockComment(text, at);
      onComment?.(at, end);
      at = end;
      continue;
    }
    const token = code === HASH && startsLine && directives ? readDirective(text, at) : readToken(text, at);
    token.startsLine = startsLine;
    tokens.push(token);
    startsLine = false;
    at = token.end;
  }
  return tokens;
}

function readToken(text: string, start: number): Token {
  const code = text.charCodeAt(start);
  let kind: TokenKind = "punctuation";
  let end = start;
  if (isDigit(code) || (code === DOT && isDigit(text.charCodeAt(start + 1)))) {
    kind = "number";
    end = endOfMatch(NUMBER, text, start);
  } else if (isWordPart(code) || code === DOUBLE_QUOTE || code === SINGLE_QUOTE) {
    kind = "word";
    end = endOfWord(text, start);
    const quote = text.charCodeAt(end);
    if ((quote === DOUBLE_QUOTE || quote === SINGLE_QUOTE) && LITERAL_PREFIX.test(text.slice(start, end))) {
      kind = quote === DOUBLE_QUOTE ? "string" : "character";
      const isRaw = end > start && text[end - 1] === "R";
      end = endOfSuffix(text, isRaw ? endOfRawString(text, end) : endOfQuoted(text, end));
    }
  } else {
    end = NEVER_JOINED.has(code) ? start + 1 : endOfMatch(PUNCTUATION, text, start);
  }
  return makeToken(kind, text.slice(start, end), start, end);
}
