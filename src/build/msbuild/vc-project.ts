import { posix } from "node:path";
import { groupBy, unique } from "../../core/collections.js";
import { settingsOf } from "../compiler-flags.js";
import { certain, isKnown, not, surestOf, where } from "../conditional-words.js";
import { projectPath } from "../project-paths.js";
import type { TargetList } from "../target-list.js";
import { both, type DeclaredTarget, type Item, type Link, type Presence, type TargetKind } from "../target.js";
import { ConfiguredProject, type ProjectItem } from "./configured-project.js";
import type { WindowsFiles } from "./windows-files.js";

/** A project's target, with the links that only the other projects can resolve. */
export interface VcProject {
  target: DeclaredTarget;
  /** What others name in `AdditionalDependencies`, in lower case. */
  library: string;
  /** Their values are paths of projects. */
  references: Link[];
  dependencies: Item[];
  /** The linker looks for libraries inside the repository. */
  searchesRepository: boolean;
}

const KINDS = new Map<string, TargetKind>([
  ["application", "executable"],
  ["dynamiclibrary", "shared"],
  ["staticlibrary", "static"],
]);

/** The nearest to `Release|x64` comes first. */
export function byPreference(configurations: readonly string[]): string[] {
  const preferred = [/release/i, /\|x64$/i, /^release\|/i];
  const rankOf = (name: string): string => preferred.map((pattern) => Number(pattern.test(name))).join("");
  return unique(configurations).sort((left, right) => Number(rankOf(right)) - Number(rankOf(left)));
}

/** One list out of those of all configurations, the default one first. */
function across<Entry extends Item>(
  configured: ConfiguredProject[],
  listOf: (project: ConfiguredProject) => Entry[],
): Entry[] {
  const lists = configured.map((project) => groupBy(listOf(project), ({ value }) => value));
  const all = groupBy(
    lists.flatMap((list) => [...list.values()].map((each) => surestOf(each) as Entry)),
    ({ value }) => value,
  );
  return [...all].flatMap(([value, entries]) => {
    const isEverywhere = entries.length === lists.length && entries.every(({ presence }) => presence === "always");
    return where(isEverywhere ? "always" : lists[0]?.has(value) ? "default" : "optional", entries.slice(0, 1));
  });
}

/** The items whose metadata does not turn them off. */
const unless = (name: string, value: string, items: readonly ProjectItem[]): ProjectItem[] =>
  items.flatMap((item) => {
    const settings = item.metadata.get(name) ?? [];
    const unknown = where(
      "perhaps",
      settings.filter((each) => !isKnown(each.value)),
    );
    const off = surestOf([...settings.filter((each) => each.value.toLowerCase() === value), ...unknown]);
    return where(not(off?.presence ?? "never"), [item]);
  });

/** What one file adds holds for the target only perhaps. */
const compilerSetting = (project: ConfiguredProject, name: string): Item[] => [
  ...project.setting("clcompile", name),
  ...where(
    "perhaps",
    project.itemsOf("clcompile").flatMap(({ metadata }) => metadata.get(name) ?? []),
  ),
];

function flagsOf(project: ConfiguredProject): Item[] {
  const as = (option: string, items: Item[]): Item[] => items.map((item) => ({ ...item, value: option + item.value }));
  const options = project
    .setting("clcompile", "additionaloptions")
    .flatMap(({ value, presence }) => where(presence, value.split(/\s+/).map(certain)));
  const standards = project
    .setting("clcompile", "languagestandard")
    .map((item) => ({ ...item, value: item.value.replace("stdcpp", "/std:c++") }));
  const characterSet = project.property("characterset")?.toLowerCase();
  return [
    ...as("/D", compilerSetting(project, "preprocessordefinitions")),
    ...as("/D", (characterSet === "unicode" ? ["UNICODE", "_UNICODE"] : []).map(certain)),
    ...as("/U", project.setting("clcompile", "undefinepreprocessordefinitions")),
    ...as("/I", compilerSetting(project, "additionalincludedirectories")),
    ...as("/external:I", project.property("includepath")?.split(";").filter(Boolean).map(certain) ?? []),
    ...standards,
    ...options,
  ].map((flag) =>
    isKnown(flag.value) ? flag : { value: flag.value.replace(/=.*/s, ""), presence: both(flag.presence, "perhaps") },
  );
}

/** Nothing for a project that only runs commands. */
export function readVcProject(
  { value: path, presence }: { value: string; presence: Presence },
  solutionFolder: string,
  files: WindowsFiles,
  targets: TargetList,
): VcProject | undefined {
  const root = files.documentAt(path);
  if (!root) return undefined;
  const names = root.children.flatMap(({ children }) =>
    children.flatMap(({ name, attributes }) => (name === "projectconfiguration" && attributes.get("include")) || []),
  );
  const configured = byPreference(names.length > 0 ? names : ["Release|x64"]).map(
    (name) => new ConfiguredProject(path, name, solutionFolder, files),
  );
  const main = configured[0] as ConfiguredProject;
  const type = main.property("configurationtype")?.toLowerCase() ?? "application";
  const kind = isKnown(type) ? KINDS.get(type) : "object";
  const isEmpty = configured.every(
    (project) =>
      !project.isPartial && project.itemsOf("clcompile").length + project.itemsOf("projectreference").length === 0,
  );
  if (!kind || isEmpty) return undefined;

  const known = (text: string | undefined): string | undefined => (text && isKnown(text) ? text : undefined);
  const name = known(main.property("projectname")) ?? posix.basename(path, ".vcxproj");
  const isOpenEnded = main.isPartial || kind === "object";
  // A DLL exports only what is marked.
  const target = targets.declare({ name, kind, presence, at: root.at, isOpenEnded, hidesSymbols: kind === "shared" });
  const sources = across(configured, (project) =>
    unless("excludedfrombuild", "true", [...project.itemsOf("clcompile"), ...project.itemsOf("clinclude")]),
  );
  targets.addSources(target, sources, (word) => (files.reading.files.isFile(word) ? word : undefined));

  const settings = new Map(
    configured.map((project) => [
      project,
      settingsOf(flagsOf(project), (folder) => files.find(project.folder, folder)),
    ]),
  );
  target.own.defines = across(configured, (project) => settings.get(project)?.defines ?? []);
  target.own.includeFolders = across(configured, (project) => settings.get(project)?.includeFolders ?? []);
  target.own.standard = settings.get(main)?.standard;

  const linker = kind === "static" ? "lib" : "link";
  const references = across(configured, (project) =>
    unless("linklibrarydependencies", "false", project.itemsOf("projectreference")),
  );
  return {
    target,
    library: `${known(main.property("targetname")) ?? name}.lib`.toLowerCase(),
    references: references.map(({ metadata, ...link }) => {
      const takesObjects = metadata.get("uselibrarydependencyinputs")?.at(-1)?.value.toLowerCase() === "true";
      return takesObjects ? { ...link, isWholeArchive: true } : link;
    }),
    searchesRepository: main
      .setting(linker, "additionallibrarydirectories")
      .some(({ value }) => isKnown(value) && projectPath(main.folder, value) !== undefined),
    dependencies: across(configured, (project) => project.setting(linker, "additionaldependencies")),
  };
}
