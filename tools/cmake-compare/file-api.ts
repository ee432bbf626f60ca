// Reads what CMake says of a build folder. The format is in the manual page cmake-file-api(7).
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, posix } from "node:path";
import type { TargetKind } from "../../src/build/target.js";
import { parseStandard, type Standard } from "../../src/core/standard.js";

interface IndexReply {
  cmake: { version: { string: string } };
  objects: { kind: string; jsonFile: string }[];
}

interface CodemodelReply {
  paths: { source: string; build: string };
  configurations: { targets: { jsonFile: string }[] }[];
}

interface CompileGroup {
  language: string;
  languageStandard?: { standard: string };
  compileCommandFragments?: { fragment: string }[];
  defines?: { define: string }[];
  includes?: { path: string }[];
}

interface TargetReply {
  id: string;
  name: string;
  type: string;
  sources: { path: string; compileGroupIndex?: number; isGenerated?: boolean }[];
  compileGroups?: CompileGroup[];
  dependencies?: { id: string }[];
}

/** An executable or a library. Paths are absolute. */
export interface CMakeTarget {
  name: string;
  kind: TargetKind;
  /** Those that it compiles. */
  sources: string[];
  /** How its C++ is compiled, if it has any. What only some of its sources get is left out. */
  cpp?: { standard?: Standard; defines: string[]; includeFolders: string[] };
  /** The project's libraries that are built before it: those that it links, and any from `add_dependencies`. */
  libraries: string[];
}

export interface Codemodel {
  version: string;
  sourceFolder: string;
  buildFolder: string;
  targets: CMakeTarget[];
}

const KINDS: Record<string, TargetKind> = {
  EXECUTABLE: "executable",
  SHARED_LIBRARY: "shared",
  MODULE_LIBRARY: "module",
  STATIC_LIBRARY: "static",
  OBJECT_LIBRARY: "object",
};

const LANGUAGES = new Set(["C", "CXX", "CUDA", "OBJC", "OBJCXX"]);

const apiFolder = (buildFolder: string, part: string): string => join(buildFolder, ".cmake", "api", "v1", part);

/** CMake answers when it next configures the folder. */
export function writeQuery(buildFolder: string): void {
  mkdirSync(apiFolder(buildFolder, "query"), { recursive: true });
  writeFileSync(join(apiFolder(buildFolder, "query"), "codemodel-v2"), "");
}

function flagsOf(group: CompileGroup, prefix: string): string[] {
  const flags = (group.compileCommandFragments ?? []).flatMap(({ fragment }) => fragment.split(/\s+/));
  return flags.filter((flag) => flag.startsWith(prefix)).map((flag) => flag.slice(prefix.length));
}

const inEvery = ([first = [], ...rest]: string[][]): string[] =>
  first.filter((value) => rest.every((list) => list.includes(value)));

function cppOf({ compileGroups = [] }: TargetReply): CMakeTarget["cpp"] {
  const groups = compileGroups.filter(({ language }) => language === "CXX");
  const [first] = groups;
  if (!first) return undefined;
  const definesOf = (group: CompileGroup): string[] => [
    ...(group.defines ?? []).map(({ define }) => define),
    ...flagsOf(group, "-D"),
  ];
  const foldersOf = (group: CompileGroup): string[] =>
    [...(group.includes ?? []).map(({ path }) => path), ...flagsOf(group, "-I")].map((path) => posix.join(path, "."));
  return {
    standard: parseStandard(flagsOf(first, "-std=").at(-1) ?? first.languageStandard?.standard ?? ""),
    defines: inEvery(groups.map(definesOf)),
    includeFolders: inEvery(groups.map(foldersOf)),
  };
}

function compiledSourcesOf({ sources, compileGroups = [] }: TargetReply, sourceFolder: string): string[] {
  return sources
    .filter(({ isGenerated }) => !isGenerated)
    .filter(({ compileGroupIndex = -1 }) => LANGUAGES.has(compileGroups[compileGroupIndex]?.language ?? ""))
    .map(({ path }) => posix.resolve(sourceFolder, path));
}

/** The first configuration of the newest reply. Undefined if CMake has not been asked yet. */
export function readCodemodel(buildFolder: string): Codemodel | undefined {
  const folder = apiFolder(buildFolder, "reply");
  const read = (name: string): unknown => JSON.parse(readFileSync(join(folder, name), "utf8"));
  const indexes = existsSync(folder) ? readdirSync(folder).filter((name) => name.startsWith("index-")) : [];
  const newest = indexes.sort().at(-1);
  const index = newest === undefined ? undefined : (read(newest) as IndexReply);
  const entry = index?.objects.find(({ kind }) => kind === "codemodel");
  if (!index || !entry) return undefined;

  const { paths, configurations } = read(entry.jsonFile) as CodemodelReply;
  const replies = (configurations[0]?.targets ?? []).map(({ jsonFile }) => read(jsonFile) as TargetReply);
  const libraries = new Map(
    replies.filter(({ type }) => type in KINDS && type !== "EXECUTABLE").map(({ id, name }) => [id, name]),
  );
  const targets = replies.flatMap((reply): CMakeTarget[] => {
    const kind = KINDS[reply.type];
    if (!kind) return [];
    const sources = compiledSourcesOf(reply, paths.source);
    const needed = (reply.dependencies ?? []).flatMap(({ id }) => libraries.get(id) ?? []);
    return [{ name: reply.name, kind, sources, cpp: cppOf(reply), libraries: needed }];
  });
  return { version: index.cmake.version.string, sourceFolder: paths.source, buildFolder: paths.build, targets };
}
