import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { FileTree, isInside, pathFrom } from "../../src/build/file-tree.js";
import { readBuild } from "../../src/build/read-build.js";
import { unique } from "../../src/core/collections.js";
import type { UnreadPlace } from "../../src/core/report.js";
import { sourceTextOf } from "../../src/frontend/syntax/encoding.js";
import { FolderSnapshot } from "../../src/snapshot/folder.js";
import { type CMakeTarget, type Codemodel, readCodemodel, writeQuery } from "./file-api.js";
import { comparePairs, type PairComparison } from "./pairs.js";
import { compareSettings, type SettingComparison } from "./settings.js";

export interface CompareOptions {
  /** The `-D` options that the folder was configured with. Only our reader is given them. */
  buildOptions?: Record<string, string>;
  /** Whether CMake may be run on a folder that has no reply yet. */
  configure?: boolean;
}

export interface Comparison {
  sourceFolder: string;
  cmakeVersion: string;
  pairs: PairComparison;
  settings: SettingComparison[];
  unread: UnreadPlace[];
}

function codemodelOf(folder: string, configure: boolean): Codemodel {
  if (!existsSync(join(folder, "CMakeCache.txt"))) throw new Error(`${folder} is not a folder that CMake configured.`);
  const existing = readCodemodel(folder);
  if (existing) return existing;
  writeQuery(folder);
  if (!configure) {
    throw new Error(`${folder} has no reply yet. The query is written: run "cmake ${folder}", or pass --configure.`);
  }
  const { error, stderr } = spawnSync("cmake", [folder], { encoding: "utf8", stdio: ["ignore", "ignore", "pipe"] });
  const fresh = readCodemodel(folder);
  if (!fresh) throw new Error(`CMake gave no reply in ${folder}: ${error?.message ?? stderr}`);
  return fresh;
}

const inSource = ({ sourceFolder }: Codemodel, path: string): string | undefined =>
  posix.isAbsolute(path) ? pathFrom("", posix.relative(sourceFolder, path)) : undefined;

/** The files that `check` would see, without those of a build folder among them. */
function sourceTreeOf(codemodel: Codemodel): FileTree {
  const build = inSource(codemodel, codemodel.buildFolder);
  const paths = new FolderSnapshot(codemodel.sourceFolder).paths.filter((path) => !build || !isInside(build, path));
  return new FileTree(paths, (path) => sourceTextOf(readFileSync(join(codemodel.sourceFolder, path))));
}

/** Keeps what lies in the source tree, with paths as we write them. */
function withinTree(target: CMakeTarget, codemodel: Codemodel, tree: FileTree): CMakeTarget {
  const relative = (paths: string[]): string[] => unique(paths.flatMap((path) => inSource(codemodel, path) ?? []));
  const { cpp, sources } = target;
  return {
    ...target,
    sources: relative(sources).filter((path) => tree.isFile(path)),
    cpp: cpp && { ...cpp, includeFolders: relative(cpp.includeFolders).filter((path) => tree.isFolder(path)) },
  };
}

/** Compares what CMake made of a project with what we read in its source folder. */
export function compareFolder(folder: string, { buildOptions, configure = false }: CompareOptions = {}): Comparison {
  const codemodel = codemodelOf(folder, configure);
  const tree = sourceTreeOf(codemodel);
  const cmake = codemodel.targets.map((target) => withinTree(target, codemodel, tree));
  const { targets, unread } = readBuild(tree, buildOptions);
  const ours = targets.map((target) => ({
    ...target,
    includeFolders: target.includeFolders.filter(({ value }) => tree.isFolder(value)),
  }));
  return {
    sourceFolder: codemodel.sourceFolder,
    cmakeVersion: codemodel.version,
    pairs: comparePairs(cmake, ours),
    settings: compareSettings(cmake, ours),
    unread,
  };
}
