/** For what the facts leave out, such as a `static_assert` or a macro that expands to nothing. */
import type { SourceFile } from "./source-file.js";
import { type Span, wordsIn } from "../../frontend/syntax/token.js";
import { tokenize } from "../../frontend/syntax/lexer.js";
import type { FileModel } from "./file-model.js";
import { replacementsOf } from "./macro-texts.js";

/** Some source text as tokens with a space between, so that neither comments nor the contents of strings count. */
export function writtenCode(file: SourceFile, span: Span): string {
  if (span.end <= span.start) return "";
  const tokens = tokenize(file.textOf(span)).filter(({ kind }) => kind !== "directive");
  return tokens.map(({ kind, text }) => (kind === "string" ? '""' : text)).join(" ");
}

/** The words of some code, and those of the macros that it uses, in any of their definitions. */
export function wordsWithMacros(program: FileModel, code: string): Set<string> {
  const words = new Set(wordsIn(code));
  for (const word of words) for (const inner of replacementsOf(program, word).flatMap(wordsIn)) words.add(inner);
  return words;
}
