import { remembered } from "../../core/collections.js";
import { extractFacts } from "../../frontend/facts/extract.js";
import type { Macro } from "../../frontend/syntax/directive.js";
import { type Scan, scan } from "../../frontend/syntax/scan.js";
import { FileTargets } from "../../model/files/file-targets.js";
import { IncludeGraph } from "../../model/files/include-graph.js";
import { type Include, SourceFile } from "../../model/files/source-file.js";
import { isTestPath } from "../../model/guesses/file-roles.js";
import { Program } from "../../model/program.js";
import type { ChangedTexts } from "./changed-text.js";

export const macrosDefinedIn = ({ directives }: Scan): Macro[] =>
  directives.flatMap((directive) => (directive.kind === "define" ? directive.macro : []));

const includeOffsetsIn = ({ directives }: Scan): number[] =>
  directives.flatMap(({ kind, offset }) => (kind === "include" ? offset : []));

/** Builds the model of some files alone, as they are or as a rewrite leaves them. Only what changes is parsed again. */
export function programOfSlice(whole: Program, originals: readonly SourceFile[], texts: ChangedTexts): Program {
  const scans = new Map([...texts].map(([path, { text }]) => [path, scan(text)]));
  const edited = originals.filter(({ path }) => texts.has(path));
  const stillDefined = new Set([...scans.values()].flatMap(macrosDefinedIn).map(({ name }) => name));
  const defined = new Set(edited.flatMap((file) => macrosDefinedIn(file.scan)).map(({ name }) => name));
  const isGone = ({ name }: Macro): boolean => defined.has(name) && !stillDefined.has(name);

  const copies = new Map<SourceFile, SourceFile>();
  const copyOf = (original: SourceFile): SourceFile =>
    remembered(copies, original, () => {
      const { path, kind, index, standard: oldest, newestStandard: newest } = original;
      const textOf = (): string => (texts.get(path) ?? original).text;
      const copy = new SourceFile(path, kind, index, original, scans.get(path) ?? original.scan, textOf);
      copy.setStandards({ oldest, newest });
      const isEdited = texts.has(path);
      const macros = isEdited ? macrosAfter(original, copy.scan, edited) : original.macros;
      copy.macros = macros.filter((macro) => !isGone(macro));
      const facts =
        isEdited || copy.macros.length < macros.length
          ? extractFacts(copy.text, copy.macros, includeOffsetsIn(copy.scan))
          : original.facts;
      copy.setFacts(facts, original.macrosId);
      return copy;
    });

  const files = originals.map(copyOf);
  const moved = ({ from, offset }: Include): number =>
    includeOffsetsIn(copyOf(from).scan).find((now) => texts.get(from.path)?.originOf(now) === offset) ?? offset;
  for (const include of originals.flatMap(({ includes }) => includes)) {
    const offset = texts.has(include.from.path) ? moved(include) : include.offset;
    SourceFile.link({ ...include, from: copyOf(include.from), to: copyOf(include.to), offset });
  }
  const graph = new IncludeGraph(files, new Map());
  const parsed = new Set(whole.files);
  return new Program(
    originals.filter((file) => parsed.has(file)).map(copyOf),
    graph,
    new FileTargets(whole.targets.build, whole.targets.words, graph, isTestPath),
  );
}

/** Code that moves from one file to another takes its macros along. */
function macrosAfter(original: SourceFile, now: Scan, edited: readonly SourceFile[]): readonly Macro[] {
  const own = new Set(original.scan.words);
  const fresh = new Set(now.words.filter((word) => !own.has(word)));
  const brought = edited
    .filter((file) => file !== original)
    .flatMap((file) => [...file.macros, ...macrosDefinedIn(file.scan)])
    .filter(({ name }) => fresh.has(name));
  return [...original.macros, ...brought];
}
