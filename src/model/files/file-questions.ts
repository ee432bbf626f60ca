import { hash } from "node:crypto";
import { firstWhere, remembered } from "../../core/collections.js";
import type { Declaration } from "../../frontend/facts/facts.js";
import { type Directive, guardsOwnDefinition } from "../../frontend/syntax/directive.js";
import { Question } from "../reuse/question.js";
import type { FileModel } from "./file-model.js";
import { type Part, textOutside } from "./parts.js";
import type { Include, SourceFile } from "./source-file.js";

/** What work can depend on in one file, from all of it down to one function's body. */

export const pathIn = (key: string): string => (key.includes("\0") ? key.slice(0, key.indexOf("\0")) : key);

/** A question that one file's content answers. Its key is the path, and perhaps a NUL and some detail. */
export function aboutContent<Model extends FileModel>(
  name: string,
  spell: (file: SourceFile, detail: string, program: Model) => string,
  agree?: Question["agree"],
): Question<Model> {
  const spellAnswer = (program: Model, key: string): string => {
    const file = program.includes.fileAt(pathIn(key));
    return file ? spell(file, key.slice(file.path.length + 1), program) : "gone";
  };
  return new Question(name, spellAnswer, true, agree);
}

/** A question whose key is a path. */
export function aboutFile<Model extends FileModel>(
  name: string,
  spell: (file: SourceFile, program: Model) => string,
): Question<Model> {
  return new Question(name, (program: Model, path) => {
    const file = program.includes.fileAt(path);
    return file ? spell(file, program) : "gone";
  });
}

/** Only the files are spelled. Whoever reads such a list also notes each entry, and so sees a change within a file. */
export const spellEntries = (entries: readonly { file: SourceFile }[]): string =>
  spellFiles(entries.map(({ file }) => file));

export const spellFiles = (files: readonly SourceFile[]): string => files.map(({ path }) => path).join("\0");

const spellInclude = ({ from, to, ambiguous, condition }: Include): unknown => [
  from.path,
  to.path,
  ambiguous,
  condition,
];

/** What decides the meaning of a file's text. */
const surroundingsOf = (file: SourceFile, { scopes }: FileModel): unknown => [
  file.standard,
  file.newestStandard,
  file.macrosId,
  scopes.spellPlacementOf(file),
];

/** What a declaration's own text does not show. `__LINE__` can make a name, and that of an unnamed type is an offset. */
function spellFact(fact: Declaration | undefined): unknown {
  const name = !fact || fact.kind === "using" || fact.name.startsWith("(") ? "" : fact.name;
  return [
    name,
    fact?.condition,
    fact && "notes" in fact ? fact.notes : undefined,
    fact && "specifiers" in fact ? fact.specifiers : undefined,
  ];
}

const ownMacros = new WeakMap<SourceFile, { digest: string; directives: Directive[] }>();

/** The macros that a file defines for itself, an include guard aside, and how many of its directives come before a part. */
function ownMacrosOf(file: SourceFile, { start }: Part): unknown {
  const { digest, directives } = remembered(ownMacros, file, () => {
    const all = file.directives.filter(({ kind }) => kind !== "include");
    const [first, second] = all;
    const guard = first && guardsOwnDefinition(first, second) ? second : undefined;
    const defines = all.some((each) => each.kind === "undef" || (each.kind === "define" && each !== guard));
    const relevant = defines ? all : all.filter((each) => each === guard);
    return {
      digest: hash("sha1", JSON.stringify(relevant.map((each) => ({ ...each, offset: 0 })))),
      directives: relevant,
    };
  });
  return [digest, firstWhere(directives, ({ offset }) => offset >= start)];
}

export const CONTENT = aboutContent("content", (file, _, program) =>
  JSON.stringify([file.id, surroundingsOf(file, program), file.includes.map(spellInclude)]),
);

/** All but the bodies. */
export const DECLARATIONS = aboutContent("declarations", (file, _, program) => {
  const { text, parts, includes, declarations } = file;
  const facts = JSON.stringify([
    surroundingsOf(file, program),
    includes.map(spellInclude),
    declarations.map(spellFact),
  ]);
  const bodies = parts.flatMap((part) => part.bodies);
  return facts + textOutside(bodies, text, { start: 0, end: text.length });
});

/** One part, without its bodies. */
export const PART = aboutContent("part", (file, key, program) => {
  const part = file.partWith(key);
  if (!part) return "gone";
  const facts = part.indexes.map((index) => [
    spellFact(file.declarations[index]),
    program.scopes.spellScopeOf(file, index),
  ]);
  return (
    JSON.stringify([surroundingsOf(file, program), ownMacrosOf(file, part), facts]) +
    textOutside(part.bodies, file.text, part)
  );
});

/** One function body. The detail is the key of its part, a space, and its index among that part's bodies. */
export const BODY = aboutContent("body", (file, detail) => {
  const [key = "", index] = detail.split(" ");
  const body = file.partWith(key)?.bodies[Number(index)];
  return body ? file.textOf(body) : "gone";
});

/** The order of a file's parts. Adding or removing one changes nothing, since whoever compares two has noted both. */
export const ORDER = aboutContent(
  "order",
  ({ parts }) => parts.map(({ key }) => key).join(),
  (earlier, now) => {
    const among = (list: string, other: string): string => {
      const keys = new Set(other.split(","));
      return list
        .split(",")
        .filter((key) => keys.has(key))
        .join();
    };
    return among(earlier, now) === among(now, earlier);
  },
);

export const HAS_WORD = aboutContent("has a word", (file, word) => String(file.hasWord(word)));
export const STANDARDS = aboutContent("standards", (file) => `${file.standard} ${file.newestStandard}`);
export const INCLUDERS = aboutFile("includers", (file) => JSON.stringify(file.includedBy.map(spellInclude)));
export const IS_INCLUDED = aboutFile("is included", (file) => String(file.isIncluded));
