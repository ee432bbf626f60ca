import { isSalAnnotation, looksLikeStringMacro } from "./conventions.js";
import { ACCESS_KEYWORDS, KEYWORDS, SIZE_KEYWORDS, SPECIFIER_KEYWORDS, TYPE_KEYWORDS, wordSet } from "./keywords.js";
import { disguised } from "./showing.js";
import { TokenWriter } from "./token-writer.js";
import { afterAngles, afterName, closerOf, placedAt, respelled, standIn, type Token } from "./token.js";
import { isOpener } from "./words.js";

const ATTRIBUTE_INTRODUCERS = wordSet("__attribute__ __attribute __declspec _declspec alignas _Pragma __pragma");
const ASSEMBLY = wordSet("asm _asm __asm __asm__");
const BOUNDARIES = wordSet("; { } :");
const ALTERNATIVE_OPERATORS = new Map(
  Object.entries({ and: "&&", or: "||", not: "!", not_eq: "!=", bitand: "&", bitor: "|", xor: "^", compl: "~" }),
);

const BEFORE_OPERAND = wordSet("= ( , return && || ! ? < [");
const AFTER_SCOPE = wordSet(". -> ::");

/** Rewrites what the grammar lacks or does not need, wherever it stands. Attributes become notes. */
export function simplify(tokens: readonly Token[]): Token[] {
  return new Simplifier(tokens).run();
}

const isPiece = (token: Token | undefined): boolean => token?.kind === "word" && looksLikeStringMacro(token.text);

class Simplifier {
  private readonly output = new TokenWriter();
  private readonly brackets: string[] = [];

  constructor(private readonly tokens: readonly Token[]) {}

  run(): Token[] {
    const { tokens, output, brackets } = this;
    for (let index = 0, token; (token = tokens[index]);) {
      const { word } = token;
      const next = this.rewrite(token, index);
      if (next === undefined) {
        if (word.nesting > 0) brackets.push(word.text);
        else if (word.nesting < 0) brackets.pop();
        output.push(token);
      }
      index = next ?? index + 1;
    }
    return output.tokens;
  }

  private text(index: number): string {
    return this.tokens[index]?.text ?? "";
  }

  private joined(from: number, to: number): string {
    return this.tokens
      .slice(from, to)
      .map(({ text }) => text)
      .join("");
  }

  private noteUpTo(token: Token, index: number, open: number): number {
    const end = closerOf(this.tokens, open) + 1;
    this.output.note(this.joined(index, end), token);
    return end;
  }

  /** Each of these returns the index to go on from, or nothing to keep the token as it is. */
  private rewrite(token: Token, index: number): number | undefined {
    if (token.kind === "word") return this.word(token, index);
    return token.kind === "string" ? this.strings(token, index) : this.punctuation(token, index);
  }

  private word(token: Token, index: number): number | undefined {
    const { text } = token;
    const [previous, next] = [this.output.textBack(), this.text(index + 1)];
    if (next === "(" && ATTRIBUTE_INTRODUCERS.has(text)) return this.noteUpTo(token, index, index + 1);
    if (isSalAnnotation(text)) return next === "(" ? closerOf(this.tokens, index + 1) + 1 : index + 1;
    if (ASSEMBLY.has(text)) return this.assembly(token, index);
    const operator = ALTERNATIVE_OPERATORS.get(text);
    if (operator) return this.replace(token, index + 1, "punctuation", operator);
    switch (text) {
      case "requires":
        return this.constraint(token, index);
      case "delete":
        // Whether it is an array does not matter to any rule, and the grammar takes `[] (p)` for a lambda.
        return next === "[" ? this.replace(token, index + 3, "word", text) : undefined;
      case "operator":
        return this.operatorName(token, index);
      case "static_assert":
        return next === "(" ? closerOf(this.tokens, index + 1) + 1 : undefined;
      case "register":
        return this.tokens[index + 1]?.kind === "word" ? index + 1 : undefined;
      case "typename":
        return next === "::" || /^(::|<)$/.test(this.text(index + 2)) ? index + 1 : undefined;
      case "enum":
        return next === ":" ? this.beforeMissingName(token, index) : undefined;
      case "switch":
        return this.switchWithoutBlock(token, index);
      case "template":
        return AFTER_SCOPE.has(previous) ? index + 1 : undefined;
      case "explicit":
        return next === "(" ? this.replace(token, closerOf(this.tokens, index + 1) + 1, "word", text) : undefined;
      case "new":
        return this.newOfPointers(token, index);
      case "slots":
        return next === ":" && ACCESS_KEYWORDS.has(previous) ? index + 1 : undefined;
      case "signals":
        return next === ":" && BOUNDARIES.has(previous) ? this.replace(token, index + 1, "word", "public") : undefined;
      case "emit":
        // In `emit e;` it is a type of the program's own.
        return this.tokens[index + 1]?.kind === "word" && !/^[;={,)]$/.test(this.text(index + 2))
          ? index + 1
          : undefined;
      case "foreach":
        return /^([;{}:)]|else)$/.test(previous) && next === "(" ? this.qtLoop(token, index) : undefined;
      case "forever":
        return next === "{" && BOUNDARIES.has(previous)
          ? this.replace(token, index + 1, "word", "for ( ; ; )")
          : undefined;
    }
    if (text === "const" && next === "=" && previous !== ")" && this.brackets.at(-1) === "(")
      return this.beforeMissingName(token, index);
    const splitsType = /^(const|volatile)$/.test(text) && (SIZE_KEYWORDS.has(previous) || SIZE_KEYWORDS.has(next));
    return splitsType || SPECIFIER_KEYWORDS.has(text) ? this.specifier(token, index) : undefined;
  }

  /** Specifiers may come in any order. The grammar wants `friend` and `typedef` first, and none inside `unsigned long`. */
  private specifier(token: Token, index: number): number | undefined {
    const kept = this.output.tokens;
    const leads = token.text === "friend" || token.text === "typedef";
    // A name on the line before is more likely a macro that is a declaration by itself.
    const isPassed = ({ text, kind }: Token): boolean =>
      TYPE_KEYWORDS.has(text) ||
      (leads && (SPECIFIER_KEYWORDS.has(text) || (!token.startsLine && (kind === "word" || text === "::"))));
    const passed = kept.splice(kept.findLastIndex((each) => !isPassed(each)) + 1);
    const [first] = passed;
    if (!first) return undefined;
    // It takes the first one's place too, since a declaration starts where its first token does.
    kept.push(Object.assign(placedAt(token, first), { startsLine: first.startsLine, notes: token.notes }), ...passed);
    first.startsLine = false;
    return index + 1;
  }

  /** Constraints run no code. A clause is dropped, and an expression is shown as a `sizeof`. */
  private constraint(token: Token, index: number): number | undefined {
    const previous = this.output.textBack();
    // Outside a value, `&&` before it is the ref-qualifier of a member function.
    const start = this.output.tokens.findLast(({ text }) => /^([;{}=]|return)$/.test(text))?.text;
    const isRefQualifier = previous === "&&" && this.brackets.at(-1) !== "(" && start !== "=" && start !== "return";
    const end = BEFORE_OPERAND.has(previous) && !isRefQualifier ? this.afterRequirements(index) : undefined;
    if (end !== undefined) {
      this.output.push(disguised(token, "sizeof"));
      this.output.push(standIn("number", "0", this.tokens[end - 1] ?? token));
      return end;
    }
    if (AFTER_SCOPE.has(previous) || BOUNDARIES.has(previous)) return undefined;
    let next: number | undefined = index;
    do {
      if (this.text(++next) === "(") next = closerOf(this.tokens, next) + 1;
      else next = this.text(next) === "requires" ? this.afterRequirements(next) : afterName(this.tokens, next);
    } while (next !== undefined && /^(&&|\|\||and|or)$/.test(this.text(next)));
    return next;
  }

  /** The index after `requires (...) { ... }`. */
  private afterRequirements(index: number): number | undefined {
    const open = this.text(index + 1) === "(" ? closerOf(this.tokens, index + 1) + 1 : index + 1;
    return this.text(open) === "{" ? closerOf(this.tokens, open) + 1 : undefined;
  }

  private replace(token: Token, next: number, kind: Token["kind"], texts: string): number {
    for (const text of texts.split(" "))
      this.output.push(respelled(token, text, /\w/.test(text) ? kind : "punctuation"));
    return next;
  }

  /** Qt's `foreach (x, xs)` is `for (x : xs)`. With a `;` after it, it is a call of a function of that name. */
  private qtLoop(token: Token, index: number): number | undefined {
    const close = closerOf(this.tokens, index + 1);
    const head = this.tokens.slice(index + 1, close + 1);
    const comma = head.find(({ text }) => text === ",");
    if (!comma || this.text(close + 1) === ";") return undefined;
    const loop = [
      respelled(token, "for"),
      ...simplify(head.map((each) => (each === comma ? respelled(comma, ":") : each))),
    ];
    for (const part of loop) this.output.push(part);
    return close + 1;
  }

  private assembly(token: Token, index: number): number | undefined {
    let open = index + 1;
    while (this.tokens[open]?.kind === "word") open++;
    if (this.text(open) !== "(" && this.text(open) !== "{") return undefined;
    const end = closerOf(this.tokens, open) + 1;
    const isLabel = this.text(end) === ";" && !BOUNDARIES.has(this.output.textBack());
    return isLabel ? end : this.replace(token, end, "word", this.text(end) === ";" ? "ASM ( )" : "ASM ( ) ;");
  }

  /** `operator` and its symbol become one word. Conversion functions stay as they are. */
  private operatorName(token: Token, index: number): number | undefined {
    const symbol = this.tokens[index + 1];
    if (!symbol) return undefined;
    const isWord = /^(new|delete|co_await)$/.test(symbol.text);
    if ((symbol.kind === "word" && !isWord) || symbol.text === "::") return undefined;
    let end = index + 2;
    if (isOpener(symbol.text) || (symbol.kind === "string" && this.tokens[end]?.kind === "word")) end++;
    else if (isWord && this.text(end) === "[") end += 2;
    const text = `operator${isWord ? " " : ""}${this.joined(index + 1, end)}`;
    const name = respelled(token, text);
    name.end = this.tokens[end - 1]?.end ?? token.end;
    this.output.push(name);
    return end;
  }

  /** The grammar has no `new const T` and no `new T*[n]`. The latter runs no constructor, like `new char[n]`. */
  private newOfPointers(token: Token, index: number): number | undefined {
    let end = index + 1;
    while (this.tokens[end]?.kind === "word" || this.text(end) === "::" || this.text(end) === "<") {
      end = this.text(end) === "<" ? (afterAngles(this.tokens, end) ?? this.tokens.length) : end + 1;
    }
    if (end === index + 1 || this.text(end) !== "*") {
      return this.text(index + 1) === "const" ? this.replace(token, index + 2, "word", "new") : undefined;
    }
    while (this.text(end) === "*") end++;
    return this.replace(token, end, "word", "new char");
  }

  /** Adjacent literals are one, also around a macro from outside such as `PRIu64`. */
  private strings(token: Token, index: number): number {
    let end = index + 1;
    const continues = this.output.textBack() !== "extern";
    while (continues && (this.tokens[end]?.kind === "string" || isPiece(this.tokens[end]))) end++;
    const start = isPiece(this.output.tokens.at(-1)) ? this.output.tokens.pop() : undefined;
    const last = this.tokens[end - 1] ?? token;
    token.start = (start ?? token).start;
    token.end = last.end;
    token.inMacro ||= last.inMacro;
    this.output.push(token);
    return end;
  }

  private punctuation(token: Token, index: number): number | undefined {
    const next = this.text(index + 1);
    if (token.text === "[" && next === "[") return this.noteUpTo(token, index, index);
    if (token.text === "::" && next === "*") return this.dropMemberPointerClass(index);
    if (token.text === "*" && next === "=") return this.beforeMissingName(token, index);
    if (token.text !== "=") return undefined;
    const semicolon = this.tokens[index + 2];
    if ((next === "default" || next === "delete") && semicolon?.text === ";") {
      this.output.note(`=${next}`, token);
      return this.replace(semicolon, index + 3, "punctuation", "{ }");
    }
    return next === "{" && this.brackets.at(-1) === "(" ? this.beforeMissingName(token, index) : undefined;
  }

  /** The grammar wants a name in `enum : int`, in `T* = nullptr` and in a default argument `= {}`. It gets an empty one. */
  private beforeMissingName(token: Token, index: number): number {
    this.output.push(token);
    this.output.push(standIn("word", "", this.tokens[index + 1] ?? token));
    return index + 1;
  }

  /** Macros write `switch (0) case 0: default:` to keep a later `else` from attaching. */
  private switchWithoutBlock(token: Token, index: number): number | undefined {
    const labels = closerOf(this.tokens, index + 1) + 1;
    if (this.text(labels) !== "case" || this.text(labels + 2) !== ":") return undefined;
    const declares = labels > index + 4;
    if (declares)
      for (const part of [respelled(token, "if"), ...simplify(this.tokens.slice(index + 1, labels))])
        this.output.push(part);
    return labels + (this.text(labels + 3) === "default" ? 5 : 3);
  }

  /** `T Class::*p` reads as `T *p`. */
  private dropMemberPointerClass(index: number): number {
    const kept = this.output.tokens;
    do {
      if (this.output.textBack() === "::") kept.pop();
      for (let depth = 0; depth > 0 || this.output.textBack().startsWith(">");) {
        const text = kept.pop()?.text;
        if (text === undefined) break;
        depth += text === "<" ? -1 : text === ">" || text === ">>" ? text.length : 0;
      }
      if (!KEYWORDS.has(this.output.textBack())) kept.pop();
    } while (this.output.textBack() === "::");
    return index + 1;
  }
}
