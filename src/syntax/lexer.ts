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

/** The characters that can be part of a longer punctuator. */
const JOINS = new Uint8Array(0x10000);
for (const character of "<=>-+*/%&|^!.:#") JOINS[character.charCodeAt(0)] = 1;

/** Reading past the end would give NaN, and make V8 drop its fast code for the whole loop. */
const codeAt = (text: string, at: number): number => (at < text.length ? text.charCodeAt(at) : 0);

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
  while (isWordPart(codeAt(text, at))) at++;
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
  const code = codeAt(text, at);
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

/** Gets each token's place. A directive comes whole, as the only token whose text is not a slice of the source. */
export type TokenVisitor = (
  kind: TokenKind,
  start: number,
  end: number,
  startsLine: boolean,
  directive?: Token,
) => void;

/** Goes through the preprocessing tokens of text with LF line ends. Any text gives some tokens. */
export function visitTokens(
  text: string,
  visit: TokenVisitor,
  { directives = true, onComment }: LexerOptions = {},
): void {
  let startsLine = true;
  for (let at = 0; at < text.length;) {
    const code = text.charCodeAt(at);
    if (isSpace(code) || code === BACKSLASH) {
      if (code === NEWLINE) startsLine = true;
      at++;
      continue;
    }
    const next = codeAt(text, at + 1);
    let end = at + 1;
    if (code === SLASH && (next === SLASH || next === STAR)) {
      end = next === SLASH ? endOfLineComment(text, at) : endOfBlockComment(text, at);
      onComment?.(at, end);
      at = end;
      continue;
    }
    let kind: TokenKind = "punctuation";
    let directive: Token | undefined;
    if (isDigit(code) || (code === DOT && isDigit(next))) {
      kind = "number";
      end = endOfMatch(NUMBER, text, at);
    } else if (isWordPart(code) || code === DOUBLE_QUOTE || code === SINGLE_QUOTE) {
      kind = "word";
      end = endOfWord(text, at);
      const quote = codeAt(text, end);
      if ((quote === DOUBLE_QUOTE || quote === SINGLE_QUOTE) && LITERAL_PREFIX.test(text.slice(at, end))) {
        kind = quote === DOUBLE_QUOTE ? "string" : "character";
        const isRaw = end > at && text[end - 1] === "R";
        end = endOfSuffix(text, isRaw ? endOfRawString(text, end) : endOfQuoted(text, end));
      }
    } else if (code === HASH && startsLine && directives) {
      directive = readDirective(text, at);
      ({ kind, end } = directive);
    } else if (JOINS[next] === 1 && JOINS[code] === 1) {
      end = endOfMatch(PUNCTUATION, text, at);
    }
    visit(kind, at, end, startsLine, directive);
    startsLine = false;
    at = end;
  }
}

export function tokenize(text: string, options?: LexerOptions): Token[] {
  const tokens: Token[] = [];
  const keep: TokenVisitor = (kind, start, end, startsLine, directive) =>
    void tokens.push(directive ?? makeToken(kind, text.slice(start, end), start, end, startsLine));
  visitTokens(text, keep, options);
  return tokens;
}
