import { isBuildFile } from "../core/paths.js";
import type { SkippedFile } from "../core/report.js";
import { DEFAULT_STANDARD, type Standard } from "../core/standard.js";
import { standardOfBuild } from "../model/files/build-standard.js";
import { IncludeGraph } from "../model/files/include-graph.js";
import { MacroTable } from "../model/files/macro-table.js";
import { SourceFile } from "../model/files/source-file.js";
import { Program } from "../model/program.js";
import type { StoredLedger } from "../model/ledger/ledger.js";
import type { Blob } from "../snapshot/snapshot.js";
import { type Macro, parseMacro } from "../frontend/syntax/directive.js";
import { knownMacros } from "../frontend/syntax/known-macros.js";
import type { FileReader, Progress } from "./file-reader.js";
import type { Gathered } from "./gather.js";
import { textOf } from "./opened-files.js";
import type { AnalysisSettings } from "./settings.js";

function configuredMacros(macros: AnalysisSettings["macros"]): Map<string, Macro> {
  const parsed = Object.entries(macros).flatMap(([head, replacement]) => parseMacro(`${head} ${replacement}`) ?? []);
  return new Map(parsed.map((macro) => [macro.name, macro]));
}

function standardOf(buildFiles: Blob[]): Standard {
  return standardOfBuild(buildFiles.map((blob) => ({ path: blob.path, text: () => textOf(blob) }))) ?? DEFAULT_STANDARD;
}

interface LoadOptions {
  onProgress?: Progress;
  /** The ledger of an earlier analysis. Without it none is kept. */
  earlier?: StoredLedger;
}

/** From scanned files to the model of its program, with the files that had to be left out. */
export async function loadProgram(
  { resolver, sources, buildFiles, skipped: unopened }: Gathered,
  settings: Pick<AnalysisSettings, "standard" | "macros">,
  reader: FileReader,
  { onProgress, earlier }: LoadOptions = {},
): Promise<{ program: Program; skipped: SkippedFile[] }> {
  const skipped = [...unopened];
  const standard = settings.standard ?? standardOf(buildFiles.filter(({ path }) => isBuildFile(path)));
  const files = sources.map(({ blob, kind, scan }, index) => ({
    blob,
    refusal: scan.refusal,
    file: new SourceFile(blob.path, kind, index, blob, scan, () => textOf(blob)),
  }));
  const includes = new IncludeGraph(
    files.map(({ file }) => file),
    resolver,
  );
  const table = new MacroTable(includes, {
    configured: configuredMacros(settings.macros),
    known: knownMacros(standard),
  });

  const cpp = files.filter(({ file }) => includes.isCpp(file));
  for (const { file, refusal } of cpp) if (refusal) skipped.push({ path: file.path, reason: refusal });
  const parsed = cpp.filter(({ refusal }) => !refusal);
  const tasks = parsed.map(({ blob, file }) => {
    const includeOffsets = file.scan.directives.flatMap(({ kind, offset }) => (kind === "include" ? [offset] : []));
    return { kind: "facts" as const, blob, macros: table.macrosFor(file), includeOffsets };
  });
  const results = await reader.facts(tasks, onProgress);
  results.forEach(({ facts, macrosId }, index) => parsed[index]?.file.setFacts(facts, macrosId));
  return {
    program: new Program(
      parsed.map(({ file }) => file),
      includes,
      standard,
      earlier,
    ),
    skipped,
  };
}
