import { type Build, NO_BUILD } from "../build/build.js";
import type { FileTree } from "../build/file-tree.js";
import { generatorInputsOf } from "../build/generator-inputs.js";
import { isOwnershipFile, Ownership } from "../build/ownership/ownership.js";
import { compareText } from "../core/collections.js";
import { type FileKind, isBuildFile, kindOfPath } from "../core/paths.js";
import type { SkippedFile } from "../core/report.js";
import { LIMITS, TOO_LARGE } from "../frontend/syntax/source-limits.js";
import { IncludeResolver } from "../model/files/include-resolver.js";
import type { Blob, Snapshot } from "../snapshot/snapshot.js";
import type { FileReader } from "./file-reader.js";
import { openBuild } from "./open-build.js";
import { OpenedFiles } from "./opened-files.js";
import type { BuildSettings } from "./settings.js";
import type { Store } from "./store.js";
import type { ScanResult } from "./task.js";

interface Scanned {
  blob: Blob;
  kind: FileKind | undefined;
  scan: ScanResult;
}

/** What a snapshot holds that matters to the analysis. */
export interface Gathered {
  resolver: IncludeResolver;
  sources: Scanned[];
  build: Build;
  tree: FileTree;
  ownership: Ownership;
  /** The files that a build left behind, by folder. They are in no other field. */
  buildTrees: Map<string, string[]>;
  /** Every opened file that is not among the sources. */
  buildFiles: Blob[];
  skipped: SkippedFile[];
}

/** Opens and scans these files, and then whatever else they include. */
async function scanAll(
  kinds: Map<string, FileKind | undefined>,
  files: OpenedFiles,
  resolver: IncludeResolver,
  reader: FileReader,
): Promise<Scanned[]> {
  const scanned: Scanned[] = [];
  for (let wanted = [...kinds.keys()]; wanted.length > 0;) {
    const blobs = await files.open(wanted);
    const scans = await reader.scans(blobs);
    wanted = [];
    for (const [index, blob] of blobs.entries()) {
      const scan = scans[index];
      if (scan) scanned.push({ blob, kind: kinds.get(blob.path), scan });
      for (const directive of scan?.directives ?? []) {
        const paths =
          directive.kind === "include" ? resolver.resolve(blob.path, directive.target, directive.angled) : [];
        for (const path of paths) if (!kinds.has(path) && kinds.set(path, undefined)) wanted.push(path);
      }
    }
  }
  return scanned.sort((left, right) => compareText(left.blob.path, right.blob.path));
}

/** Reads a snapshot's build, and scans its code. */
export async function gather(
  snapshot: Snapshot,
  reader: FileReader,
  settings: BuildSettings = {},
  store?: Store,
): Promise<Gathered> {
  const files = new OpenedFiles(snapshot);
  const { tree, buildTrees } = files;
  const resolver = new IncludeResolver(tree.paths);
  const kinds = new Map(tree.paths.filter(kindOfPath).map((path) => [path, kindOfPath(path)]));
  if (![...kinds.values()].some((kind) => kind !== "foreign"))
    return {
      resolver,
      sources: [],
      build: NO_BUILD,
      tree,
      ownership: new Ownership(tree, NO_BUILD),
      buildTrees,
      buildFiles: [],
      skipped: [...snapshot.skipped],
    };

  // In one call, so that a snapshot on GitHub can fetch them all as one archive.
  await files.open([...kinds.keys(), ...tree.paths.filter((path) => isBuildFile(path) || isOwnershipFile(path))]);
  const build = await openBuild(files, settings, store);
  for (const path of generatorInputsOf(build)) if (!kinds.has(path)) kinds.set(path, "foreign");
  const sources = await scanAll(kinds, files, resolver, reader);
  const buildFiles = files.blobs.filter(({ path }) => !kinds.has(path));
  const tooLarge = buildFiles.flatMap(({ path, size }) => (size > LIMITS.fileBytes ? { path, reason: TOO_LARGE } : []));
  const banners = new Map(sources.map(({ blob, scan }) => [blob.path, scan.isGenerated === true]));
  const ownership = new Ownership(tree, build, settings.restoredFolders, banners);
  return {
    resolver,
    sources,
    build,
    tree,
    ownership,
    buildTrees,
    buildFiles,
    skipped: [...snapshot.skipped, ...files.skipped, ...tooLarge],
  };
}
