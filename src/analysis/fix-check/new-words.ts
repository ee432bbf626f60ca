import { isAtLeast, type Standard } from "../../core/standard.js";
import { KEYWORDS } from "../../frontend/syntax/keywords.js";
import { tokenize } from "../../frontend/syntax/lexer.js";
import type { SourceFile } from "../../model/files/source-file.js";
import type { Change } from "../../rules/rule.js";
import { macrosDefinedIn } from "./slice-program.js";

/** What rewrites write, by the standard that brought it. */
const SINCE: [Standard, RegExp][] = [
  ["c++11", /\b(constexpr|nullptr|auto|decltype|std::(atomic|mutex|lock_guard|call_once|unique_ptr))\b|= delete/],
  ["c++14", /\bstd::make_unique\b/],
  ["c++17", /\bstd::(string_view|scoped_lock)\b/],
  ["c++20", /\b(constinit|std::erase(_if)?)\b/],
];

/** Whether each changed file's oldest standard has what is written there. What was there before proves itself. */
export function suitsStandards(changes: readonly Change[]): boolean {
  return changes.every((change) =>
    SINCE.every(([standard, feature]) => {
      const written = feature.exec(change.text)?.[0];
      return !written || isAtLeast(change.file.standard, standard) || change.file.textOf(change).includes(written);
    }),
  );
}

/** Whether a word that is new to the edited files, such as a name made up for a lock, is a macro that they may see. */
export function writesMacroName(changes: readonly Change[], slice: readonly SourceFile[]): boolean {
  const known = new Set([...new Set(changes.map(({ file }) => file))].flatMap(({ scan }) => scan.words));
  const words = new Set(changes.flatMap(({ text }) => tokenize(text).map((token) => token.text)));
  const isReplacedByFix = (file: SourceFile, name: string): boolean =>
    changes.some((change) => change.file === file && file.textOf(change).includes(name));
  return slice.some((file) =>
    macrosDefinedIn(file.scan).some(
      ({ name }) => words.has(name) && !known.has(name) && !KEYWORDS.has(name) && !isReplacedByFix(file, name),
    ),
  );
}
