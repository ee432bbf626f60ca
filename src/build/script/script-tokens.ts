import { type Dialect, SyntaxFault } from "./script-syntax.js";

interface Token {
  /** A `word` is a name, a keyword, an operator, or one of the marks of layout below. */
  kind: "word" | "number" | "string" | "template";
  text: string;
  line: number;
}

export const NEWLINE = "\n";
export const INDENT = "<indent>";
export const DEDENT = "<dedent>";
export const END = "<end>";

const TOKEN =
  /([ \t\r\f]+|#[^\n]*|\\[ \t]*\n)|([rbf]?)('''|"""|'|")|(\d[\w.]*)|\w+|\*\*|\/\/=?|<<|>>|[-+*/%|&^=!<>]=|[^]/y;
const ESCAPES: Record<string, string> = { n: "\n", t: "\t", r: "\r", "\n": "", "\\": "\\", "'": "'", '"': '"' };

function endOfString(text: string, start: number, quote: string, hasEscapes: boolean): number | undefined {
  for (let index = start; index < text.length; index++) {
    if (text.startsWith(quote, index)) return index;
    if (hasEscapes && text[index] === "\\") index++;
  }
  return undefined;
}

function* tokensOf(text: string, dialect: Dialect): Generator<Token, void> {
  const indents = [0];
  let [position, line, lineStart, brackets] = [0, 1, 0, 0];
  let isLineEmpty = true;
  const word = (spelling: string): Token => ({ kind: "word", text: spelling, line });

  function* indentTo(column: number): Generator<Token, void> {
    if (column > (indents.at(-1) ?? 0)) {
      indents.push(column);
      yield word(INDENT);
    }
    for (; column < (indents.at(-1) ?? 0); indents.pop()) yield word(DEDENT);
  }

  while (position < text.length) {
    const start = (TOKEN.lastIndex = position);
    const [spelling = "", blank, prefix, quote, number] = TOKEN.exec(text) ?? [];
    position += spelling.length;
    if (blank || spelling === NEWLINE) {
      if (!blank && brackets === 0) {
        if (!isLineEmpty) yield word(NEWLINE);
        [isLineEmpty, lineStart] = [true, position];
      }
      if (spelling.endsWith(NEWLINE)) line++;
      continue;
    }
    if (isLineEmpty && dialect === "starlark") yield* indentTo(start - lineStart);
    isLineEmpty = false;
    if (quote) {
      const isVerbatim = dialect === "meson" && quote.length === 3;
      const end = endOfString(text, position, quote, !isVerbatim);
      if (end === undefined) throw new SyntaxFault(line);
      const raw = text.slice(position, end);
      const value =
        isVerbatim || prefix === "r" ? raw : raw.replace(/\\([^])/g, (all, letter: string) => ESCAPES[letter] ?? all);
      yield { kind: prefix === "f" ? "template" : "string", text: value, line };
      line += raw.split(NEWLINE).length - 1;
      position = end + quote.length;
    } else {
      brackets += Number("([{".includes(spelling)) - Number(")]}".includes(spelling));
      yield number ? { kind: "number", text: number, line } : word(spelling);
    }
  }
  if (!isLineEmpty) yield word(NEWLINE);
  yield* indentTo(0);
}

/** A file's tokens, made as they are needed. */
export class Tokens {
  current: Token;
  private following: Token;
  private readonly rest: Generator<Token, void>;

  constructor(text: string, dialect: Dialect) {
    this.rest = tokensOf(text, dialect);
    this.current = this.following = { kind: "word", text: END, line: 1 };
    this.next();
    this.next();
  }

  next(): Token {
    const taken = this.current;
    this.current = this.following;
    this.following = this.rest.next().value ?? { kind: "word", text: END, line: this.current.line };
    return taken;
  }

  isAt(...words: string[]): boolean {
    return this.current.kind === "word" && words.includes(this.current.text);
  }

  isBefore(word: string): boolean {
    return this.following.kind === "word" && this.following.text === word;
  }

  take(word: string): boolean {
    if (!this.isAt(word)) return false;
    this.next();
    return true;
  }

  expect(word: string): void {
    if (!this.take(word)) throw new SyntaxFault(this.current.line);
  }

  name(): string {
    const { kind, text, line } = this.next();
    if (kind !== "word" || !/^\w/.test(text)) throw new SyntaxFault(line);
    return text;
  }
}
