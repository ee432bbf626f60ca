import { compareText } from "../core/collections.js";
import { isBuildFile, kindOfPath } from "../core/paths.js";
import type { SkippedFile } from "../core/report.js";
import { IncludeResolver } from "../model/files/include-resolver.js";
import { type Blob, bytesOf, type Snapshot } from "../snapshot/snapshot.js";
import { sourceTextOf } from "../frontend/syntax/encoding.js";
import { LIMITS, TOO_LARGE } from "../frontend/syntax/source-limits.js";
import type { FileReader } from "./file-reader.js";
import type { ScanResult } from "./task.js";

interface Scanned {
  blob: Blob;
  scan: ScanResult;
}

/** What a snapshot holds that matters to the analysis. */
export interface Gathered {
  resolver: IncludeResolver;
  sources: Scanned[];
  buildFiles: Blob[];
  skipped: SkippedFile[];
}

export const textOf = (blob: Blob): string => sourceTextOf(bytesOf(blob));

/** Opens and scans the C++ files, and then whatever else they include. */
export async function gather(snapshot: Snapshot, reader: FileReader, withBuildFiles: boolean): Promise<Gathered> {
  const resolver = new IncludeResolver(snapshot.paths);
  const gathered: Gathered = { resolver, sources: [], buildFiles: [], skipped: [...snapshot.skipped] };
  const sourcePaths = new Set(snapshot.paths.filter((path) => kindOfPath(path)));
  if (![...sourcePaths].some((path) => kindOfPath(path) !== "foreign")) return gathered;
  // A template such as `config.h.cmake` is both a source and a build file.
  let wanted = [...new Set([...sourcePaths, ...(withBuildFiles ? snapshot.paths.filter(isBuildFile) : [])])];
  while (wanted.length > 0) {
    const { blobs, skipped } = await snapshot.open(wanted);
    gathered.skipped.push(...skipped);
    for (const blob of blobs.filter(({ path }) => !sourcePaths.has(path))) {
      if (blob.size > LIMITS.fileBytes) gathered.skipped.push({ path: blob.path, reason: TOO_LARGE });
      else gathered.buildFiles.push(blob);
    }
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
