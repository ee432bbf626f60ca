import { append, remembered } from "../../../core/collections.js";
import type { SourceFile } from "../../../model/files/source-file.js";
import { replacementsOf } from "../../../model/files/macro-texts.js";
import type { Program } from "../../../model/program.js";
import { tokenize } from "../../../frontend/syntax/lexer.js";
import { type Token, wordsIn } from "../../../frontend/syntax/token.js";
import { wordsWithMacros } from "../../../model/files/written-code.js";
import { mayNeedLiteral } from "../../../model/guesses/outside-names.js";

/** Finds out which macros only the preprocessor can stand in for. */
export class MacroUses {
  /** The macros that an `#if` tests, directly or through another macro, and those that an `#undef` ends. */
  private readonly tested = new Set<string>();
  private readonly files = new Map<string, SourceFile[]>();
  private readonly macros = new Map<string, string[]>();
  private readonly tokens = new Map<SourceFile, Token[]>();

  constructor(
    private readonly program: Program,
    names: ReadonlySet<string>,
  ) {
    for (const file of program.includes.files) {
      for (const word of file.scan.words) if (names.has(word)) append(this.files, word, file);
      for (const each of file.scan.directives) {
        if (each.kind === "undef") this.tested.add(each.name);
        const text = "test" in each ? each.test : each.kind === "other" ? each.text : "";
        for (const word of wordsIn(text)) this.tested.add(word);
        if (each.kind !== "define") continue;
        const { replacement } = each.macro;
        for (const word of wordsIn(replacement)) if (names.has(word)) append(this.macros, word, replacement);
      }
    }
    for (const word of wordsWithMacros(program, [...this.tested].join(" "))) this.tested.add(word);
  }

  /** The files whose code names it. */
  filesNaming(name: string): SourceFile[] {
    return this.files.get(name) ?? [];
  }

  /** Whether it is tested, quoted or pasted, or as a string is joined to another or fills an array. */
  needsPreprocessor(name: string, isString: boolean): boolean {
    if (this.tested.has(name)) return true;
    const inMacros = (this.macros.get(name) ?? []).map((text) => tokenize(text, { directives: false }));
    if (isString && inMacros.length > 0) return true;
    const inFiles = this.filesNaming(name).map((file) => remembered(this.tokens, file, () => tokenize(file.text)));
    return [...inMacros, ...inFiles].some((tokens) =>
      tokens.some(({ text }, index) => text === name && this.isTextual(tokens, index, isString)),
    );
  }

  private isTextual(tokens: Token[], index: number, isString: boolean): boolean {
    const [before, after] = [tokens[index - 1], tokens[index + 1]];
    const callees = calleesAround(tokens, index);
    if (before?.text === "##" || after?.text === "##" || callees.some((callee) => this.quotes(callee))) return true;
    if (!isString) return false;
    const joins = (token: Token | undefined): boolean =>
      token?.kind === "string" || (token?.kind === "word" && token.text !== "return");
    const fillsArray = before?.text === "=" && tokens[index - 2]?.text === "]";
    return joins(before) || joins(after) || fillsArray || mayNeedLiteral(callees[0] ?? "");
  }

  /** A macro sees an argument's value as text only when it hands it on to another that has `#`. */
  private quotes(name: string): boolean {
    const reached = wordsWithMacros(this.program, replacementsOf(this.program, name).join(" "));
    return [...reached].some((each) => replacementsOf(this.program, each).some((text) => text.includes("#")));
  }
}

/** The names before the parentheses that enclose a token, innermost first. */
function calleesAround(tokens: Token[], at: number): string[] {
  const callees: string[] = [];
  for (let index = at - 1, depth = 0; index > 0 && tokens[index]?.text !== ";"; index--) {
    const text = tokens[index]?.text;
    if (text === ")") depth++;
    else if (text === "(" && depth > 0) depth--;
    else if (text === "(") callees.push(tokens[index - 1]?.text ?? "");
  }
  return callees;
}
