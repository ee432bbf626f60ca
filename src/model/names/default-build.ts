import { areExclusive } from "../../frontend/syntax/conditionals.js";
import { spellFiles } from "../files/file-questions.js";
import { survey } from "../reuse/question.js";
import type { Site } from "../symbols/site.js";
import type { Entry, NameSymbol } from "../symbols/symbols.js";
import type { NameModel } from "./name-model.js";

/** By path: the file, and all that it includes when GCC builds it on Linux. */
const defaultClosureOf = survey(
  "default closure",
  ({ includes }: NameModel) =>
    (path) => {
      const closure = new Set([includes.fileAt(path) ?? []].flat());
      for (const file of closure)
        for (const { to, condition } of file.includes) if (condition?.isDefault ?? true) closure.add(to);
      return [...closure];
    },
  spellFiles,
);

const entriesOf = (symbol: NameSymbol): Entry[] =>
  "declarations" in symbol ? symbol.declarations : "entry" in symbol ? [symbol.entry] : [];

/** Whether a site comes after a declaration, in the same arm of an `#if`. */
function isInArmOf({ file, fact }: Entry, site: Site): boolean {
  if (file !== site.file || site.offset < fact.start) return false;
  let depth = 0;
  return file.directivesIn({ start: fact.end, end: site.offset }).every(({ kind }) => {
    if (kind === "if") depth++;
    return kind === "endif" ? --depth >= 0 : depth > 0 || (kind !== "else" && kind !== "elif");
  });
}

/** Of namesakes in the arms of an `#if`, or in headers that an `#if` picks from, those of the default build. */
export function inDefaultBuild(program: NameModel, symbols: NameSymbol[], site: Site): NameSymbol[] {
  const isOn = ({ fact }: Entry): boolean => fact.condition?.isDefault ?? true;
  const isReplaced = (entry: Entry, other: Entry): boolean => {
    if (!isOn(entry) && areExclusive(entry.fact.condition, other.fact.condition)) return true;
    // An overload in a header that only some builds include adds to the others.
    if (entry.file === other.file || entry.fact.kind === "function" || ("args" in entry.fact && entry.fact.args))
      return false;
    const closure = defaultClosureOf(program, site.file.path);
    return closure.includes(other.file) && !closure.includes(entry.file);
  };
  if (symbols.length < 2) return symbols;
  // Code in another arm is compiled only in another build.
  if (symbols.flatMap(entriesOf).some((entry) => !isOn(entry) && isInArmOf(entry, site))) return symbols;
  const all = symbols.flatMap(entriesOf).filter(isOn);
  const isKept = (entry: Entry): boolean =>
    (isOn(entry) && entry.fact.kind === "function") || !all.some((other) => isReplaced(entry, other));
  return symbols.filter((symbol) => entriesOf(symbol).some(isKept));
}
