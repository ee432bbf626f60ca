import { ACCESS_KEYWORDS, CLASS_KEYS, KEYWORDS, SPECIFIER_KEYWORDS, TYPE_KEYWORDS, wordSet } from "./keywords.js";
import type { Omissions } from "./omissions.js";
import { type Context, contextOfBrace } from "./outline.js";
import { TokenWriter } from "./token-writer.js";
import { afterAngles, closerOf, fromMacro, standIn, type Token } from "./token.js";
import { looksLikeMacro } from "./conventions.js";

/** Starts the note that an unknown macro leaves on a declaration. */
export const MACRO_NOTE = "macro:";

const DECLARATION_STARTERS = wordSet("namespace template using typename public protected private decltype } ~");
const FUNCTION_SUFFIXES = wordSet(") override final noexcept");
const ENDS_DECLARATOR = wordSet("; = { ,");

interface Frame {
  context: Context;
  className: string | undefined;
  /** In the output, where the current declaration or statement starts. */
  unitStart: number;
  parentheses: number;
  /** Past `=` or a constructor's `:`, capitals are values. */
  inInitializer: boolean;
}

/** Takes out macros from outside the repository, where they decorate a declaration or stand for whole ones. */
export function withoutUnknownMacros(tokens: readonly Token[], omissions: Omissions): Token[] {
  return new MacroRemover(tokens, omissions).run();
}

class MacroRemover {
  private readonly output = new TokenWriter();
  private readonly outerFrames: Frame[] = [];
  private frame: Frame;

  constructor(
    private readonly tokens: readonly Token[],
    private readonly omissions: Omissions,
  ) {
    this.frame = this.newFrame("namespace", undefined);
  }

  run(): Token[] {
    const { tokens } = this;
    for (let index = 0, token; (token = tokens[index]);) {
      let next: number | undefined;
      if (token.word.isCapitals && this.frame.parentheses === 0) {
        next = this.frame.context === "block" ? this.inBlock(token, index) : this.inDeclaration(token, index);
      }
      if (next === undefined) this.keep(token);
      index = next ?? index + 1;
    }
    return this.output.tokens;
  }

  private newFrame(context: Context, className: string | undefined): Frame {
    return { context, className, unitStart: this.output.tokens.length, parentheses: 0, inInitializer: false };
  }

  private keep(token: Token): void {
    this.output.push(token);
    if (token.kind !== "punctuation") return;
    const { frame } = this;
    const { text } = token;
    if (text === "(" || text === "[") frame.parentheses++;
    else if (text === ")" || text === "]") frame.parentheses = Math.max(0, frame.parentheses - 1);
    else if (text === "{") this.openBrace();
    else if (text === "}") this.closeBrace();
    else if (frame.parentheses > 0) return;
    else if (text === ";" || (text === ":" && ACCESS_KEYWORDS.has(this.output.textBack(2)))) this.startUnit();
    else if (text === "=" || text === ":") frame.inInitializer = true;
  }

  private startUnit(): void {
    this.frame.unitStart = this.output.tokens.length;
    this.frame.inInitializer = false;
  }

  private openBrace(): void {
    const { unitStart, context: outer } = this.frame;
    const unit = outer === "block" ? undefined : this.output.tokens.slice(unitStart);
    const context = unit ? contextOfBrace(unit, 0, unit.length - 1) : "block";
    const head = context === "class" ? unit?.map(({ text }) => text) : undefined;
    const className = head && /.*\b(?:class|struct|union) (?:\w+ :: )*(\w+)/.exec(head.join(" "))?.[1];
    this.outerFrames.push(this.frame);
    this.frame = this.newFrame(context === "enum" || context === "value" ? "block" : context, className);
  }

  private closeBrace(): void {
    this.frame = this.outerFrames.pop() ?? this.frame;
    if (this.frame.parentheses === 0) this.startUnit();
  }

  private text(index: number): string {
    return this.tokens[index]?.text ?? "";
  }

  private afterInvocation(index: number): number {
    return this.text(index + 1) === "(" ? closerOf(this.tokens, index + 1) + 1 : index + 1;
  }

  private decoration(token: Token, next: number): number {
    this.output.note(MACRO_NOTE + token.text, token);
    return next;
  }

  /** A macro that is a statement by itself, or heads a block as a loop would, gets its semicolon. */
  private inBlock(token: Token, index: number): number | undefined {
    if (this.output.tokens.length !== this.frame.unitStart) return undefined;
    const end = this.afterInvocation(index);
    const next = this.tokens[end];
    const isCall = end > index + 1;
    if (!next) return undefined;
    if (!isCall && !next.startsLine) return this.startsType(end) ? this.decoration(token, end) : undefined;
    const endsBlock = next.text === "}" && /[;}]/.test(this.output.textBack());
    if (next.kind !== "word" && next.text !== "{" && !endsBlock) return undefined;
    for (const part of this.tokens.slice(index, end)) this.keep(part);
    this.keep(standIn("punctuation", ";", this.tokens[end - 1] ?? token));
    return end;
  }

  private inDeclaration(token: Token, index: number): number | undefined {
    if (this.frame.inInitializer || token.text === this.frame.className) return undefined;
    const end = this.afterInvocation(index);
    const [previous, next] = [this.output.textBack(), this.text(end)];
    const isCall = end > index + 1;
    if (CLASS_KEYS.has(previous) || previous === "namespace") {
      return this.namesClass(end) ? this.decoration(token, end) : undefined;
    }
    const atStart = this.output.tokens.length === this.frame.unitStart;
    if (atStart && isCall) return this.leadingInvocation(token, index, end);
    if (atStart && previous !== "}" && next === ";") return this.wholeDeclaration(index, end);
    if (!isCall && this.startsType(end)) {
      const ownsItsLine = atStart && this.tokens[end]?.startsLine;
      if (ownsItsLine) this.omissions.skipDeclaration([token]);
      return this.decoration(token, end);
    }
    if (isCall && this.tokens[end]?.kind === "word" && SPECIFIER_KEYWORDS.has(previous))
      return this.decoration(token, end);
    return this.followsDeclarator(next) ? this.decoration(token, end) : undefined;
  }

  private wholeDeclaration(index: number, end: number): number {
    this.omissions.skipDeclaration(this.tokens.slice(index, end));
    return end;
  }

  private leadingInvocation(token: Token, index: number, end: number): number {
    const next = this.tokens[end];
    if (next?.text === "{") {
      // A test case or the like: a function whose name and parameters we cannot know.
      for (const part of this.tokens.slice(index, end)) this.omissions.skipWord(part);
      this.output.note(MACRO_NOTE + token.text, token);
      for (const text of ["static", "void", token.text]) this.keep(fromMacro(standIn("word", text, token)));
      for (const text of ["(", ")"]) this.keep(standIn("punctuation", text, token));
      return end;
    }
    if (next?.kind === "word" && !next.startsLine) {
      if (this.startsType(end)) return this.decoration(token, end);
      // It stands for the type, as in `STDAPI_(int) f()`.
      this.decoration(token, end);
      this.keep(fromMacro(token));
      return end;
    }
    // Builders go on after the macro: `BENCHMARK(f)->Arg(1);`.
    let last = end;
    if (next && ["->", ".", "=", "("].includes(next.text)) {
      while (last < this.tokens.length && this.text(last) !== ";") {
        last = (/^[({]$/.test(this.text(last)) ? closerOf(this.tokens, last) : last) + 1;
      }
    }
    return this.wholeDeclaration(index, last);
  }

  /** Whether a class's real name comes at `index`, so that the word before it was not one. */
  private namesClass(index: number): boolean {
    if (this.tokens[index]?.kind !== "word" || this.text(index) === "final") return false;
    const next = this.text(index + 1);
    // `struct POINT p;` is a variable, and `struct API Point;` is not.
    if (next === ";") return this.output.textBack() === "class" || /^[A-Z]/.test(this.text(index));
    return ["{", ":", "final", "<", "::"].includes(next) || this.namesClass(this.afterInvocation(index));
  }

  /** Whether a whole declaration, type and name, starts at `index`. Then the word before it is not the type. */
  private startsType(index: number): boolean {
    while (this.text(index) === "const" || this.text(index) === "volatile") index++;
    const first = this.text(index);
    if ([TYPE_KEYWORDS, SPECIFIER_KEYWORDS, CLASS_KEYS, DECLARATION_STARTERS].some((words) => words.has(first))) {
      return first !== "}" || this.frame.context !== "block";
    }
    if (first === "") return true;
    if (first === "::") index++;
    for (;;) {
      if (this.tokens[index]?.kind !== "word" || KEYWORDS.has(this.text(index))) return false;
      index++;
      if (this.text(index) === "<") index = afterAngles(this.tokens, index) ?? index;
      if (this.text(index) !== "::") break;
      index++;
    }
    if (/^(\*|&&?|const)$/.test(this.text(index))) return true;
    const name = this.tokens[index];
    // In `DWORD count GUARDED_BY(m)` the macro is the last word, not the first.
    return name?.kind === "word" && !(looksLikeMacro(name.text) && !looksLikeMacro(first) && /^[a-z]/.test(first));
  }

  private followsDeclarator(next: string): boolean {
    const [previous, beforePrevious] = [this.output.textBack(), this.output.textBack(2)];
    if (FUNCTION_SUFFIXES.has(previous) || (previous === "const" && beforePrevious === ")")) {
      return !this.output.tokens.slice(this.frame.unitStart).some(({ text }) => text === "decltype");
    }
    if (!ENDS_DECLARATOR.has(next) && !looksLikeMacro(next)) return false;
    if (previous === "]") return true;
    const [type, name] = this.output.tokens.slice(Math.max(this.frame.unitStart, this.output.tokens.length - 2));
    if (!type || name?.kind !== "word" || KEYWORDS.has(previous)) return false;
    const isTypeWord = type.kind === "word" && (TYPE_KEYWORDS.has(type.text) || !KEYWORDS.has(type.text));
    const closesTemplateHead = this.output.tokens.slice(this.frame.unitStart)[0]?.text === "template";
    return isTypeWord || /^[*&]$/.test(type.text) || (/^>>?$/.test(type.text) && !closesTemplateHead);
  }
}
