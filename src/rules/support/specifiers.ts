import { unique } from "../../core/collections.js";
import { tokenize } from "../../frontend/syntax/lexer.js";
import { replacementsOf } from "../../model/files/macro-texts.js";
import type { Entry, FunctionDeclaration, VariableDeclaration } from "../../model/symbols/symbols.js";
import type { Program } from "../../model/program.js";
import { wordsWithMacros, writtenCode } from "../../model/files/written-code.js";
import type { Change } from "../rule.js";
import { insert, remove, replaceBeforeName } from "./editing.js";

type Declared = FunctionDeclaration | VariableDeclaration;

const LINKAGE_WORD = /\b(_*(?:force)?inline_*|static|extern|constexpr|template|weak|selectany)\b/;

/** Whether a macro or an `#if` before the name gives `inline`, `static` or the like in another configuration. */
export function mayHaveOtherSpecifiers(program: Program, { file, fact }: Declared): boolean {
  // A macro that expands to nothing lies before the declaration's span.
  const start = file.facts.declarations.reduce((last, { end }) => (end <= fact.start ? Math.max(last, end) : last), 0);
  const between = tokenize(file.textOf({ start, end: fact.start }));
  const span = {
    start: start + (between.findLast(({ text }) => /^[;{}]$/.test(text))?.end ?? 0),
    end: fact.nameSpan.end,
  };
  const head = writtenCode(file, span);
  if (LINKAGE_WORD.test(head) && file.directivesIn(span).some(({ kind }) => /^(else|endif)$/.test(kind))) return true;
  return [...wordsWithMacros(program, head)].some((word) => {
    const texts = unique(replacementsOf(program, word));
    return texts.length > 1 && LINKAGE_WORD.test([...wordsWithMacros(program, texts.join(" "))].join(" "));
  });
}

/** Puts another specifier, or none, where `static` is or would be. */
export function replaceStatic({ file, fact }: Declared, specifier: string): Change | undefined {
  const text = specifier === "" || fact.specifiers.includes(specifier) ? "" : `${specifier} `;
  return replaceBeforeName({ file, fact }, fact.specifiers.includes("static") ? /\bstatic\s+/ : /^/, text);
}

/** Dissolves the unnamed namespace around a declaration. The other variables and functions in it become `static`. */
export function leaveUnnamedNamespace(program: Program, kept: Declared[]): Change[] | undefined {
  const [first] = kept;
  if (!first?.inUnnamedNamespace) return [];
  const { file, fact } = first;
  const around = file.facts.declarations[fact.parent ?? -1];
  if (around?.kind !== "namespace" || around.name !== "" || around.inMacro) return undefined;
  const entries = program.scopes.entriesOf(file);
  if (entries[fact.parent ?? -1]?.inUnnamedNamespace) return undefined;
  const others = entries.filter(
    (entry) => entry.fact.parent === fact.parent && !kept.some((each) => each.fact.start === entry.fact.start),
  );
  const canStay = ({ fact: other }: Entry): boolean =>
    !other.inMacro && other.kind !== "namespace" && !("qualifier" in other && other.qualifier);
  const opening = /^namespace\s*\{/.exec(file.textOf(around))?.[0];
  if (!opening || !others.every(canStay)) return undefined;
  const comment = /^[ \t]*\/\/.*namespace.*/.exec(file.text.slice(around.end, around.end + 80))?.[0] ?? "";
  const needsStatic = ({ fact: other }: Entry): boolean =>
    (other.kind === "variable" || other.kind === "function") && !other.specifiers.includes("static");
  return [
    remove(file.at({ start: around.start, end: around.start + opening.length })),
    ...others.filter(needsStatic).map((other) => insert(file, other.fact.start, "static ")),
    remove(file.at({ start: around.end - 1, end: around.end + comment.length })),
  ];
}
