import { compareText } from "../core/collections.js";
import { kindOfPath, VENDORED_FOLDERS } from "../core/paths.js";
import { type Build, type BuildSystem, NO_BUILD } from "./build.js";
import { reasonForBound } from "./build-limits.js";
import { type FileTree, folderOf, isInside } from "./file-tree.js";
import { propagate } from "./propagate.js";
import { BuildReading } from "./reading.js";
import { BUILD_SYSTEMS } from "./systems.js";
import { both } from "./target.js";

interface Candidate {
  system: BuildSystem;
  path: string;
}

const depthOf = (path: string): number => path.split("/").length;

/** Another owner's project matters only as far as the main build takes it in. */
const isInVendoredFolder = (path: string): boolean => path.split("/").some((name) => VENDORED_FOLDERS.includes(name));

/** Outermost first. */
function candidatesIn(reading: BuildReading): Candidate[] {
  return BUILD_SYSTEMS.flatMap((system) =>
    reading.files.paths.filter((path) => system.isRoot(path, reading)).map((path) => ({ system, path })),
  ).sort((left, right) => depthOf(left.path) - depthOf(right.path));
}

/** Another system's files are a second way to build the same code, unless most sources beside them are in no target. */
function addsSources({ path }: Candidate, built: ReadonlySet<string>, files: FileTree): boolean {
  const sources = files.filesUnder(folderOf(path)).filter((each) => kindOfPath(each) === "source");
  return sources.filter((source) => built.has(source)).length * 2 < sources.length;
}

/** Reads the main build, and then each project that it leaves out, such as an example that is built by itself. */
export function readBuild(files: FileTree, options?: Readonly<Record<string, string>>): Build {
  const reading = new BuildReading(files, options);
  const build = structuredClone(NO_BUILD);
  const built = new Set<string>();
  for (const candidate of candidatesIn(reading)) {
    const { system, path } = candidate;
    const isOtherSystem = build.roots.length > 0 && build.roots[0]?.system !== system.name;
    if (reading.entered.has(path) || (isOtherSystem && !addsSources(candidate, built, files))) continue;
    if (build.roots.length > 0 && isInVendoredFolder(path)) continue;
    if (reading.isSpent) {
      reading.skip({ path, line: 1 }, reasonForBound("steps"));
      break;
    }
    const { targets: declared, projects = [], installed = [], configuredFiles = [] } = system.read(path, reading);
    const isNested = build.roots.some((root) => isInside(folderOf(root.path), folderOf(path)));
    for (const target of propagate(declared, reading)) {
      if (isNested) target.presence = both(target.presence, "optional");
      build.targets.push(target);
      for (const { value } of target.sources) built.add(value);
    }
    if (declared.length > 0) build.roots.push({ system: system.name, path });
    build.projects = build.projects.concat(projects);
    build.installed = build.installed.concat(installed);
    build.configuredFiles = build.configuredFiles.concat(configuredFiles);
  }
  build.unread = reading.unread.sort((left, right) => compareText(left.path, right.path) || left.line - right.line);
  return build;
}
