import { posix } from "node:path";
import { groupBy, remembered } from "../../core/collections.js";
import type { BuildSystem, DeclaredBuild } from "../build.js";
import { certain, isKnown, where } from "../conditional-words.js";
import { folderOf } from "../file-tree.js";
import type { BuildReading } from "../reading.js";
import { TargetList } from "../target-list.js";
import type { Item, Presence } from "../target.js";
import { byPreference, readVcProject, type VcProject } from "./vc-project.js";
import { WindowsFiles } from "./windows-files.js";

const SOLUTION_PROJECT = /^Project\([^"\n]*"[^"\n]*"\) *= *"[^"\n]*", *"([^"\n]*\.vcxproj)", *"([^"\n]*)"/gim;
const SOLUTION_BUILDS = /^[ \t]*(\{[\w-]*\})\.(.*?)\.Build\.0 *=/gm;

/** The projects of a solution. One that its default configuration does not build is optional. */
function projectsIn(solution: string, files: WindowsFiles): Item[] {
  const text = files.reading.files.textOf(solution) ?? "";
  const builds = groupBy(text.matchAll(SOLUTION_BUILDS), ([, , configuration = ""]) => configuration);
  const built = new Set(builds.get(byPreference([...builds.keys()])[0] ?? "")?.map(([, id]) => id?.toLowerCase()));
  return [...text.matchAll(SOLUTION_PROJECT)].flatMap(([, written = "", id = ""]) => {
    const path = files.find(folderOf(solution), written);
    const isBuilt = built.size === 0 || built.has(id.toLowerCase());
    return path === undefined ? [] : where(isBuilt ? "always" : "optional", [certain(path)]);
  });
}

const surveys = new WeakMap<BuildReading, { files: WindowsFiles; inSolutions: Set<string> }>();

function surveyOf(reading: BuildReading): { files: WindowsFiles; inSolutions: Set<string> } {
  return remembered(surveys, reading, () => {
    const files = new WindowsFiles(reading);
    const listed = reading.files.paths.flatMap((path) => (path.endsWith(".sln") ? projectsIn(path, files) : []));
    return { files, inSolutions: new Set(listed.map(({ value }) => value)) };
  });
}

const standsAlone = (path: string, reading: BuildReading): boolean =>
  path.endsWith(".vcxproj") && !surveyOf(reading).inSolutions.has(path);

function link(projects: ReadonlyMap<string, VcProject | undefined>, files: WindowsFiles): void {
  // What a project that could not be read builds, any other may link.
  const hasGap = [...projects.keys()].some((path) => !files.documentAt(path));
  const all = [...projects.values()].flatMap((project) => project ?? []);
  const declared = new Set(all.map(({ target }) => target.traits.name));
  const libraries = groupBy(
    all.filter(({ target }) => target.traits.kind !== "executable"),
    ({ library }) => library,
  );
  for (const { target, references, dependencies, searchesRepository } of all) {
    const { traits, own } = target;
    if (hasGap) traits.isOpenEnded = true;
    for (const reference of references) {
      const used = projects.get(reference.value)?.target.traits;
      if (used && used.kind !== "executable") own.links.push({ ...reference, value: used.name });
      else if (!projects.has(reference.value) && reference.value.endsWith(".vcxproj")) traits.isOpenEnded = true;
    }
    for (const { value, presence } of dependencies) {
      const file = posix.basename(value.replaceAll("\\", "/")).toLowerCase();
      const names = libraries.get(file)?.map((used) => used.target.traits.name) ?? [file];
      files.reading.spend(names.length, traits.at);
      const links = names.map((name) => ({ value: name, presence, at: traits.at }));
      if (isKnown(file) && !file.endsWith(".obj"))
        own.links.push(...where(names.length > 1 ? "perhaps" : "always", links));
      else traits.isOpenEnded = true;
    }
    // Then it links what another solution builds, or what a #pragma comment(lib) names.
    if (searchesRepository && !own.links.some(({ value }) => declared.has(value))) traits.isOpenEnded = true;
    // A static library is not linked, so what it refers to is linked into its user.
    if (traits.kind === "static") target.forUsers.links = own.links;
  }
}

function read(root: string, reading: BuildReading): DeclaredBuild {
  const { files } = surveyOf(reading);
  const list = new TargetList(reading);
  const targets = list.gather(() => {
    // Projects with no solution are read with their neighbours, since they may link to each other.
    const nearby = root.endsWith(".sln") ? [] : reading.files.filesUnder(folderOf(folderOf(root)));
    reading.spend(nearby.length / 20, { path: root, line: 1 });
    const listed = root.endsWith(".sln")
      ? projectsIn(root, files)
      : nearby.filter((path) => standsAlone(path, reading)).map(certain);
    const wanted = new Map<string, Presence>(
      listed.filter(({ value }) => !reading.entered.has(value)).map(({ value, presence }) => [value, presence]),
    );
    const projects = new Map<string, VcProject | undefined>();
    for (const [value, presence] of wanted) {
      const project = readVcProject({ value, presence }, folderOf(root), files, list);
      projects.set(value, project);
      for (const used of where(presence, project?.references ?? [])) {
        const isProject = used.value.endsWith(".vcxproj") && reading.files.isFile(used.value);
        if (isProject && !wanted.has(used.value)) wanted.set(used.value, used.presence);
      }
    }
    link(projects, files);
  });
  return { targets };
}

export const msbuild: BuildSystem = {
  name: "MSBuild",
  isRoot: (path, reading) => path.endsWith(".sln") || standsAlone(path, reading),
  read,
};
