import { makeToken, type Token, type TokenKind, tokenOf, wordOfLiteral } from "./token.js";
import { detached, wordOf } from "./words.js";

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
const CONTINUATION = /\\[ \t]*\n/y;
const LITERAL_PREFIX = /^(?:u8|[uUL])?R?$/;

/** The characters that can be part of a longer punctuator. */
const JOINS = new Uint8Array(0x10000);
for (const character of "<=>-+*/%&|^!.:#") JOINS[character.charCodeAt(0)] = 1;

/** Reading past the end would give NaN, and make V8 drop its fast code for the whole loop. */
const codeAt = (text: string, at: number): number => (at < text.length ? text.charCodeAt(at) : 0);

const isDigit = (code: number): boolean => code >= 48 && code <= 57;

const [SYMBOL, SPACE, LETTER, DIGIT] = [0, 1, 2, 3];
/** The class of each UTF-16 unit. */
const CLASSES = new Uint8Array(0x10000)
  .fill(SPACE, 0, 33)
  .fill(DIGIT, 48, 58)
  .fill(LETTER, 65, 91)
  .fill(LETTER, 97, 123)
  .fill(LETTER, 128);
for (const character of "_$") CLASSES[character.charCodeAt(0)] = LETTER;
for (const character of "\\\u00a0\ufeff") CLASSES[character.charCodeAt(0)] = SPACE;

const SYMBOLS = Array.from({ length: 128 }, (_, code) => wordOf(String.fromCharCode(code)));

function endOfMatch(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : at + 1;
}

function endOfWord(text: string, at: number): number {
  while (at < text.length && (CLASSES[text.charCodeAt(at)] ?? SYMBOL) >= LETTER) at++;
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
    if (code === BACKSLASH && endOfMatch(CONTINUATION, text, at) > end) {
      end = text.indexOf("\n", at) + 1;
    } else if (code === SLASH && text.charCodeAt(end) === SLASH) {
      end = endOfLineComment(text, at);
    } else if (code === SLASH && text.charCodeAt(end) === STAR) {
      end = endOfBlockComment(text, at);
      line += " ";
    } else {
      if (code === DOUBLE_QUOTE || code === SINGLE_QUOTE) end = endOfQuoted(text, at);
      else if (isDigit(code)) end = endOfMatch(NUMBER, text, at);
      else if (CLASSES[code] === LETTER) end = endOfWord(text, at);
      line += text.slice(at, end);
    }
    at = end;
  }
  return makeToken("directive", detached(line.trim()), start, at, true);
}

export interface LexerOptions {
  /** Off for the inside of a directive, where `#` is an operator. */
  directives?: boolean;
  /** Off for a search of words, which then passes over punctuation. */
  punctuation?: boolean;
  onComment?: (start: number, end: number) => void;
  /** Is given each directive's index among the tokens. */
  onDirective?: (index: number) => void;
}

/** Goes through the preprocessing tokens of text with LF line ends. Any text gives some tokens. */
export class Lexer {
  /** These describe the token that `next` last gave. */
  start = 0;
  end = 0;
  startsLine = true;
  /** Of a word or a punctuator. */
  word = wordOf("");
  /** A directive comes whole, as the only token whose text is not a slice of the source. */
  directive: Token | undefined = undefined;

  constructor(
    private readonly text: string,
    private readonly options: LexerOptions = {},
  ) {}

  /** Undefined at the end. */
  next(): TokenKind | undefined {
    const { text } = this;
    let startsLine = this.end === 0;
    for (let at = this.end; at < text.length;) {
      const code = text.charCodeAt(at);
      const type = CLASSES[code];
      if (type === SPACE) {
        if (code === NEWLINE) startsLine = true;
        at++;
        continue;
      }
      const next = at + 1 < text.length ? text.charCodeAt(at + 1) : 0;
      if (code === SLASH && (next === SLASH || next === STAR)) {
        const end = next === SLASH ? endOfLineComment(text, at) : endOfBlockComment(text, at);
        this.options.onComment?.(at, end);
        at = end;
        continue;
      }
      this.start = at;
      this.startsLine = startsLine;
      if (type === LETTER || code === DOUBLE_QUOTE || code === SINGLE_QUOTE) return this.wordOrLiteral(at);
      if (type === DIGIT || (code === DOT && isDigit(next))) {
        this.end = endOfMatch(NUMBER, text, at);
        return "number";
      }
      if (code === HASH && startsLine && this.options.directives !== false) {
        this.directive = readDirective(text, at);
        this.end = this.directive.end;
        return "directive";
      }
      if (this.options.punctuation === false) {
        startsLine = false;
        at++;
        continue;
      }
      const end = (this.end = JOINS[next] === 1 && JOINS[code] === 1 ? endOfMatch(PUNCTUATION, text, at) : at + 1);
      this.word = (end === at + 1 && SYMBOLS[code]) || wordOf(text.slice(at, end));
      return "punctuation";
    }
    return undefined;
  }

  private wordOrLiteral(at: number): TokenKind {
    const { text } = this;
    const end = endOfWord(text, at);
    const quote = codeAt(text, end);
    if ((quote !== DOUBLE_QUOTE && quote !== SINGLE_QUOTE) || (end > at && !LITERAL_PREFIX.test(text.slice(at, end)))) {
      this.end = end;
      this.word = wordOf(text.slice(at, end));
      return "word";
    }
    const isRaw = end > at && text[end - 1] === "R";
    this.end = endOfSuffix(text, isRaw ? endOfRawString(text, end) : endOfQuoted(text, end));
    return quote === DOUBLE_QUOTE ? "string" : "character";
  }
}

export function tokenize(text: string, options?: LexerOptions): Token[] {
  const tokens: Token[] = [];
  const lexer = new Lexer(text, options);
  for (let kind; (kind = lexer.next());) {
    const { start, end, startsLine, word, directive } = lexer;
    if (kind === "word" || kind === "punctuation") {
      tokens.push(tokenOf(kind, word.text, word, start, end, startsLine));
    } else if (kind === "directive" && directive) {
      options?.onDirective?.(tokens.length);
      tokens.push(directive);
    } else {
      tokens.push(tokenOf(kind, text.slice(start, end), wordOfLiteral(kind), start, end, startsLine));
    }
  }
  return tokens;
}
