import { posix } from "node:path";
import { compareText, groupBy, remembered } from "../../core/collections.js";

import type { BuildSystem, DeclaredBuild } from "../build.js";
import { certain, isKnown, surestOf, unknownText, where } from "../conditional-words.js";
import { folderOf } from "../file-tree.js";
import { projectPath } from "../project-paths.js";
import type { BuildReading } from "../reading.js";
import { TargetList } from "../target-list.js";
import { type DeclaredTarget, isByDefault, type Item, type Presence, type TargetKind } from "../target.js";
import { ProEvaluator } from "./pro-evaluator.js";
import type { ProStatement } from "./pro-syntax.js";

/** ProGuard, Prolog and KiCad also have `.pro` files. */
const LOOKS_LIKE_QMAKE = /\b(TEMPLATE|SOURCES|SUBDIRS|TARGET)[ \t]*[+*]?=|\binclude ?\(/;
const SOURCE_LISTS = ["SOURCES", "HEADERS", "OBJECTIVE_SOURCES", "LEXSOURCES", "YACCSOURCES"];
const LIBRARY = /^-l(.+)|(?:^|[/\\])(?:lib)?([^/\\]+)\.(?:a|so|lib|dylib)$/;

/** A target with the file name that others link it by. */
interface Output {
  target: DeclaredTarget;
  name: string;
  libraries: Item[];
}

function kindOf(template: string, config: readonly string[]): TargetKind {
  if (template.endsWith("app")) return "executable";
  if (/^static/.test(config.findLast((word) => /^(static|staticlib|shared|dll)$/.test(word)) ?? "")) return "static";
  return config.includes("plugin") ? "module" : "shared";
}

function declare(path: string, presence: Presence, project: ProEvaluator, targets: TargetList): Output {
  const { valueOf } = project;
  const pathOf = (word: string): string | undefined => projectPath(folderOf(path), word);
  const config = valueOf("CONFIG").flatMap((word) => (isByDefault(word.presence) ? word.value : []));
  const name = posix.basename(chosen(valueOf("TARGET")) ?? "");
  const kind = kindOf(chosen(valueOf("TEMPLATE")) ?? "app", config);
  // qmake takes the newest that CONFIG names, and puts it after the project's own flags.
  const standards = valueOf("CONFIG")
    .filter(({ value }) => value.startsWith("c++"))
    .map((word) => ({ ...word, value: `-std=${word.value}` }))
    .sort((left, right) => compareText(left.value, right.value));
  const target = targets.declare({
    name: name && isKnown(name) ? name : posix.basename(path, ".pro"),
    kind,
    presence,
    at: { path, line: 1 },
    isOpenEnded: project.isPartial || valueOf("OBJECTS").length > 0,
    hidesSymbols: config.includes("hide_symbols"),
    isTest: config.includes("testcase"),
    isInstalled: valueOf("INSTALLS").some(({ value }) => value === "target"),
  });

  const searched = valueOf("VPATH").map(({ value }) => value);
  targets.addSources(target, SOURCE_LISTS.flatMap(valueOf), pathOf, searched);
  const asFlags = (option: string, variable: string): Item[] =>
    valueOf(variable).map((word) => ({ ...word, value: option + word.value }));
  const folders = asFlags("-I", "INCLUDEPATH").map((word) => ({ ...word, value: word.value.replaceAll("\\", "/") }));
  const flags = [...asFlags("-D", "DEFINES"), certain("-I."), ...folders, ...valueOf("QMAKE_CXXFLAGS"), ...standards];
  targets.addFlags(target, flags, pathOf);
  return { target, name, libraries: ["LIBS", "LIBS_PRIVATE"].flatMap(valueOf) };
}

/** Of a variable that holds one value. */
const chosen = (words: readonly Item[]): string | undefined =>
  (words.findLast(({ presence }) => isByDefault(presence)) ?? surestOf(words))?.value;

function link(outputs: readonly Output[], reading: BuildReading): void {
  const byName = groupBy(
    outputs.filter(({ target }) => target.traits.kind !== "executable"),
    ({ name }) => name,
  );
  const hasUnknownName = [...byName.keys()].some((name) => !isKnown(name));
  for (const { target, libraries } of outputs) {
    const { own, traits } = target;
    let isWholeArchive = false;
    let linksOurs = false;
    for (const { value, presence } of libraries) {
      if (value.includes("-whole-archive")) isWholeArchive = !value.includes("-no-whole-archive");
      const [, flagged, name = flagged] = LIBRARY.exec(value) ?? [];
      const ours = (name && byName.get(name)) || [];
      reading.spend(1 + ours.length, traits.at);
      const names =
        ours.length > 0 ? ours.map((output) => output.target.traits.name) : name && isKnown(name) ? [`-l${name}`] : [];
      const links = names.map((each) => ({
        value: each,
        presence,
        at: traits.at,
        ...(isWholeArchive && { isWholeArchive }),
      }));
      own.links.push(...where(ours.length > 1 ? "perhaps" : "always", links));
      const isUnknown = name ? !isKnown(name) || hasUnknownName : value === unknownText() || /\.o(bj)?$/.test(value);
      if (ours.length === 0 && isUnknown) traits.isOpenEnded = true;
      linksOurs ||= ours.length > 0;
    }
    // It looks for libraries in the repository, so it links one that another root builds.
    const isOurFolder = ({ value }: Item): boolean =>
      value.startsWith("-L") && isKnown(value) && projectPath(folderOf(traits.at.path), value.slice(2)) !== undefined;
    if (!linksOurs && libraries.some(isOurFolder)) traits.isOpenEnded = true;
  }
}

function subprojectsOf(path: string, { valueOf }: ProEvaluator, reading: BuildReading): Item[] {
  return valueOf("SUBDIRS").flatMap(({ value, presence }) => {
    const written = chosen(valueOf(`${value}.file`)) ?? chosen(valueOf(`${value}.subdir`)) ?? value;
    const place = projectPath(folderOf(path), written) ?? "";
    const file = place.endsWith(".pro") ? place : posix.join(place, `${posix.basename(place)}.pro`);
    if (reading.files.isFile(file)) return [{ value: file, presence }];
    if (presence !== "optional")
      reading.skip({ path, line: 1 }, `the subproject ${posix.basename(written)} is not in the repository`);
    return [];
  });
}

function read(root: string, reading: BuildReading): DeclaredBuild {
  const list = new TargetList(reading);
  const fresh = new Set<string>();
  const targets = list.gather(() => {
    const outputs: Output[] = [];
    const parsed = new Map<string, ProStatement[]>();
    const projects = new Map<string, Presence>([[root, "always"]]);
    for (const [path, presence] of projects) {
      if (!reading.entered.has(path)) fresh.add(path);
      const project = new ProEvaluator(path, reading, parsed);
      const template = chosen(project.valueOf("TEMPLATE")) ?? "app";
      if (/^(vc)?(app|lib)$/.test(template)) outputs.push(declare(path, presence, project, list));
      if (!template.endsWith("subdirs")) continue;
      const inner = where(presence, subprojectsOf(path, project, reading));
      for (const [file, mentions] of groupBy(inner, ({ value }) => value)) {
        if (!projects.has(file)) projects.set(file, (surestOf(mentions) as Item).presence);
      }
    }
    link(outputs, reading);
  });
  // Of what an earlier root has read, this one needs only the libraries that its own projects link.
  const linked = new Set(
    targets.flatMap(({ traits, own }) => (fresh.has(traits.at.path) ? own.links.map(({ value }) => value) : [])),
  );
  return { targets: targets.filter(({ traits }) => fresh.has(traits.at.path) || linked.has(traits.name)) };
}

const subprojectsBeside = new WeakMap<BuildReading, Set<string>>();

/** The `.pro` files that another one in their folder names. That one has to be read first. */
function namedByNeighbours({ files }: BuildReading): Set<string> {
  const projects = files.paths.filter((path) => path.endsWith(".pro"));
  const named = projects.flatMap((path) => {
    const names =
      files
        .textOf(path)
        ?.replace(/#.*/g, "")
        .match(/(?<![\w./-])[\w.-]+\.pro\b/g) ?? [];
    return names.map((name) => posix.join(folderOf(path), name)).filter((other) => other !== path);
  });
  return new Set(named);
}

export const qmake: BuildSystem = {
  name: "qmake",
  isRoot: (path, reading) =>
    path.endsWith(".pro") &&
    LOOKS_LIKE_QMAKE.test(reading.files.textOf(path) ?? "") &&
    !remembered(subprojectsBeside, reading, () => namedByNeighbours(reading)).has(path),
  read,
};
