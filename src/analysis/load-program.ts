import { compareText } from "../core/collections.js";
import { isBuildFile, kindOfPath } from "../core/paths.js";
import type { SkippedFile } from "../core/report.js";
import { DEFAULT_STANDARD, type Standard } from "../core/standard.js";
import { standardOfBuild } from "../program/files/build-standard.js";
import { IncludeGraph } from "../program/files/include-graph.js";
import { IncludeResolver } from "../program/files/include-resolver.js";
import { MacroTable } from "../program/files/macro-table.js";
import { SourceFile } from "../program/files/source-file.js";
import { Program } from "../program/program.js";
import { type Blob, bytesOf, type Snapshot } from "../snapshot/snapshot.js";
import { type Macro, parseMacro } from "../syntax/directive.js";
import { sourceTextOf } from "../syntax/encoding.js";
import { knownMacros } from "../syntax/known-macros.js";
import { LIMITS } from "../syntax/limits.js";
import type { FileReader, Progress } from "./file-reader.js";
import type { AnalysisSettings } from "./settings.js";
import type { ScanResult } from "./task.js";

interface Scanned {
  blob: Blob;
  scan: ScanResult;
}

interface Gathered {
  sources: Scanned[];
  buildFiles: Blob[];
  skipped: SkippedFile[];
}

const textOf = (blob: Blob): string => sourceTextOf(bytesOf(blob));

/** Opens and scans the C++ files, and then whatever else they include. */
async function gather(
  snapshot: Snapshot,
  resolver: IncludeResolver,
  reader: FileReader,
  withBuildFiles: boolean,
): Promise<Gathered> {
  const gathered: Gathered = { sources: [], buildFiles: [], skipped: [...snapshot.skipped] };
  const sourcePaths = new Set(snapshot.paths.filter((path) => kindOfPath(path)));
  if (![...sourcePaths].some((path) => kindOfPath(path) !== "foreign")) return gathered;
  let wanted = [...sourcePaths, ...(withBuildFiles ? snapshot.paths.filter(isBuildFile) : [])];
  while (wanted.length > 0) {
    const { blobs, skipped } = await snapshot.open(wanted);
    gathered.skipped.push(...skipped);
    gathered.buildFiles.push(...blobs.filter(({ path, size }) => !sourcePaths.has(path) && size <= LIMITS.fileBytes));
    const sources = blobs.filter(({ path }) => sourcePaths.has(path));
    const scans = await reader.scans(sources);
    wanted = [];
    for (const [index, blob] of sources.entries()) {
      const scan = scans[index];
      if (scan) gathered.sources.push({ blob, scan });
      for (const directive of scan?.directives ?? []) {
        const paths =
          directive.kind === "include" ? resolver.resolve(blob.path, directive.target, directive.angled) : [];
        for (const path of paths) if (!sourcePaths.has(path) && sourcePaths.add(path)) wanted.push(path);
      }
    }
  }
  gathered.sources.sort((left, right) => compareText(left.blob.path, right.blob.path));
  return gathered;
}

function configuredMacros(macros: AnalysisSettings["macros"]): Map<string, Macro> {
  const parsed = Object.entries(macros).flatMap(([head, replacement]) => parseMacro(`${head} ${replacement}`) ?? []);
  return new Map(parsed.map((macro) => [macro.name, macro]));
}

function standardOf(buildFiles: Blob[]): Standard {
  return standardOfBuild(buildFiles.map((blob) => ({ path: blob.path, text: () => textOf(blob) }))) ?? DEFAULT_STANDARD;
}

/** From a snapshot to the model of its program, with the files that had to be left out. */
export async function loadProgram(
  snapshot: Snapshot,
  settings: Pick<AnalysisSettings, "standard" | "macros">,
  reader: FileReader,
  onProgress?: Progress,
): Promise<{ program: Program; skipped: SkippedFile[] }> {
  const resolver = new IncludeResolver(snapshot.paths);
  const { sources, buildFiles, skipped } = await gather(snapshot, resolver, reader, !settings.standard);
  const standard = settings.standard ?? standardOf(buildFiles);
  const files = sources.map(({ blob, scan }, index) => ({
    blob,
    refusal: scan.refusal,
    file: new SourceFile(blob.path, index, scan, () => textOf(blob)),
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
  const facts = await reader.facts(tasks, onProgress);
  parsed.forEach(({ file }, index) => (file.facts = facts[index] ?? file.facts));
  return {
    program: new Program(
      parsed.map(({ file }) => file),
      includes,
      standard,
    ),
    skipped,
  };
}
