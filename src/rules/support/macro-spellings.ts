/** Where a macro makes more of a name than a use of it, so that the name cannot be rewritten. */
import { groupBy } from "../../core/collections.js";
import { tokenize } from "../../frontend/syntax/lexer.js";
import type { Token } from "../../frontend/syntax/token.js";
import { replacementsOf } from "../../model/files/macro-texts.js";
import type { Location, SourceFile } from "../../model/files/source-file.js";
import { wordsWithMacros } from "../../model/files/written-code.js";
import type { Program } from "../../model/program.js";

/** The words before the parentheses that are open at any of these places. */
function invocationsAround(file: SourceFile, places: Location[]): string[] {
  const starts = new Set(places.map(({ start }) => start));
  const tokens = tokenize(file.text, { directives: false });
  const open: string[] = [];
  return tokens.flatMap(({ text, start }, index) => {
    if (text === "(") open.push(tokens[index - 1]?.text ?? "");
    else if (text === ")") open.pop();
    return starts.has(start) ? [...open] : [];
  });
}

/** Whether one of a name's uses is an argument of a macro that may turn it into a string, or paste it to another word. */
export function isSpelledByMacro(program: Program, uses: Location[]): boolean {
  const invoked = [...groupBy(uses, ({ file }) => file)].flatMap(([file, places]) => invocationsAround(file, places));
  const words = wordsWithMacros(program, invoked.join(" "));
  const hasOperator = (text: string): boolean =>
    tokenize(text, { directives: false }).some((token) => token.text === "#" || token.text === "##");
  return [...words].some((word) => replacementsOf(program, word).some(hasOperator));
}

/** Whether a word of a `#define` line is the macro's own name, one of its parameters, or pasted to another. */
export function isMacrosOwnWord(definition: Token[], word: Token): boolean {
  const [, name, opening] = definition.filter(({ text }) => text !== "#");
  const hasParameters = opening?.text === "(" && opening.start === name?.end;
  const head = hasParameters ? definition.find(({ text }) => text === ")") : name;
  const index = definition.indexOf(word);
  return word.start < (head?.end ?? 0) || [index - 1, index + 1].some((at) => definition[at]?.text === "##");
}
