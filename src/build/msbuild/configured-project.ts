import { posix } from "node:path";
import { append, remembered } from "../../core/collections.js";
import { and, not, type Truth, unknownText, where } from "../conditional-words.js";
import { folderOf } from "../file-tree.js";
import { absolutePathOf, placesAbove } from "../project-paths.js";
import type { BuildLine, Item } from "../target.js";
import { truthOfCondition } from "./msbuild-condition.js";
import type { ProjectElement } from "./project-xml.js";
import type { WindowsFiles } from "./windows-files.js";

/** Its value is a file of the repository, or the text as written if there is none. */
export interface ProjectItem extends Item {
  at: BuildLine;
  metadata: Map<string, Item[]>;
}

const ITEM_TYPES = ["clcompile", "clinclude", "projectreference"];
const PROPERTY = /\$\(([\w-]+)\)/g;
/** Visual Studio's own files set these, or import from there. */
const FROM_TOOLS = /^(vc|vs|visualstudio|msbuild|windowssdk|userrootdir|platform.)/;

/** One project, evaluated in one configuration such as `Release|x64`. */
export class ConfiguredProject {
  /** Some of its text could not be read. */
  isPartial = false;
  readonly folder: string;
  private readonly properties = new Map<string, string>();
  /** The configuration and the user's options, which a project cannot change. */
  private readonly fixed = new Map<string, string>();
  private readonly definitions = new Map<string, Map<string, Item[]>>();
  private readonly items = new Map<string, ProjectItem[]>();
  private readonly imported = new Set<string>();
  /** MSBuild evaluates these once every property has its last value. */
  private readonly deferred: [ProjectElement, Truth][] = [];

  constructor(
    path: string,
    configuration: string,
    solutionFolder: string,
    private readonly files: WindowsFiles,
  ) {
    this.folder = folderOf(path);
    const name = posix.basename(path, ".vcxproj");
    const folder = absolutePathOf(this.folder);
    const [mode = "", platform = ""] = configuration.split("|");
    const start = {
      corelibrarydependencies: "",
      outdir: `${unknownText()}/`,
      intdir: `${unknownText()}/`,
      projectname: name,
      msbuildprojectname: name,
      projectdir: `${folder}/`,
      msbuildprojectdirectory: folder,
      solutiondir: `${absolutePathOf(solutionFolder)}/`,
    };
    for (const [key, value] of Object.entries(start)) this.properties.set(key, value);
    for (const [key, value] of Object.entries({ ...files.reading.options, configuration: mode, platform })) {
      this.fixed.set(key.toLowerCase(), value);
    }
    const above = placesAbove(path, "Directory.Build.props");
    const shared = above.flatMap((each) => files.find("", each) ?? []).at(-1);
    if (shared) this.load(shared, "always", 0);
    this.load(path, "always", 0);
    for (const [group, truth] of this.deferred) {
      files.reading.spend(group.children.length / 2, group.at);
      for (const element of group.children) {
        if (group.name === "itemgroup") this.changeItems(element, truth);
        else
          this.setMetadata(
            remembered(this.definitions, element.name, () => new Map()),
            element,
            this.holds(element, truth),
          );
      }
    }
  }

  property(name: string): string | undefined {
    return this.fixed.get(name) ?? this.properties.get(name);
  }

  /** What every item of a type has, such as the compiler's settings. */
  setting(type: string, name: string): Item[] {
    return this.definitions.get(type)?.get(name) ?? [];
  }

  itemsOf(type: string): ProjectItem[] {
    return this.items.get(type) ?? [];
  }

  private lookUp(written: string, { path }: BuildLine): string | undefined {
    const name = written.toLowerCase();
    if (name === "msbuildthisfiledirectory") return `${absolutePathOf(folderOf(path))}/`;
    return this.property(name) ?? (FROM_TOOLS.test(name) ? unknownText("tools") : undefined);
  }

  /** In a value, a property that nothing sets comes from the environment, and so is unknown. */
  private expand(text: string, at: BuildLine, unset = unknownText("unset")): string {
    let length = text.length;
    const expanded = text.replace(PROPERTY, (_, name: string) => {
      const value = this.lookUp(name, at) ?? unset;
      this.files.reading.check("textLength", (length += value.length), at);
      return value;
    });
    this.files.reading.spend(length / 50, at);
    // What is left is a property function or a list of items.
    return expanded.replace(/[$@]\([^;]*/g, unknownText());
  }

  private holds({ attributes, at }: ProjectElement, outer: Truth): Truth {
    const condition = attributes.get("condition") ?? "";
    this.files.reading.spend(2 + condition.length / 20, at);
    if (outer === "never" || condition === "") return outer;
    const truth = truthOfCondition(condition, {
      expand: (text) => this.expand(text, at, ""),
      isOpen: (text) => [...text.matchAll(PROPERTY)].some(([, name = ""]) => !this.fixed.has(name.toLowerCase())),
      exists: (path) =>
        [this.folder, folderOf(at.path)].some((from) => this.files.find(from, this.expand(path, at)) !== undefined),
    });
    return and(outer, truth);
  }

  private load(path: string, truth: Truth, depth: number): void {
    // MSBuild imports a file only once.
    if (this.imported.has(path)) return;
    this.imported.add(path);
    const root = this.files.documentAt(path);
    if (root) this.visit(root, truth, depth);
    else this.isPartial = true;
  }

  private visit(parent: ProjectElement, outer: Truth, depth: number): void {
    this.files.reading.check("depth", depth, parent.at);
    let otherwise: Truth = "always";
    for (const element of parent.children) {
      const own = this.holds(element, "always");
      const truth = and(outer, and(otherwise, own));
      if (element.name === "when") otherwise = and(otherwise, not(own));
      if (truth === "never") continue;
      if (parent.name === "propertygroup") this.setProperty(element, truth);
      else if (element.name === "import") this.importFrom(element, truth, depth + 1);
      else if (/^item(definition)?group$/.test(element.name)) this.deferred.push([element, truth]);
      else if (/^(propertygroup|importgroup|choose|when|otherwise)$/.test(element.name))
        this.visit(element, truth, depth + 1);
      else if (
        element.name === "target" &&
        element.children.some(({ children }) =>
          children.some(({ name, attributes }) => name === "clcompile" && attributes.has("include")),
        )
      ) {
        this.giveUp(element.at, "a Target adds sources while the build runs");
      }
    }
  }

  private giveUp(at: BuildLine, reason: string): void {
    this.files.reading.skip(at, reason);
    this.isPartial = true;
  }

  private setProperty({ name, text, at }: ProjectElement, truth: Truth): void {
    if (truth === "optional") return;
    // A list that extends itself starts empty.
    const isFirst = !this.properties.has(name);
    if (isFirst) this.properties.set(name, "");
    const value = this.expand(text, at);
    const isInDoubt = truth === "perhaps" && !isFirst && this.properties.get(name) !== value;
    this.properties.set(name, isInDoubt ? unknownText() : value);
  }

  private importFrom({ attributes, at }: ProjectElement, truth: Truth, depth: number): void {
    const written = this.expand(attributes.get("project") ?? "", at);
    const paths = this.files.matching(folderOf(at.path), written, at);
    for (const path of paths ?? []) this.load(path, truth, depth);
    // Visual Studio's files, and those that a project can do without, bring none of the repository's code.
    if (paths || written.startsWith(unknownText("tools")) || attributes.has("condition")) return;
    this.giveUp(at, `the import ${attributes.get("project")} is not in the repository`);
  }

  private listOf(text: string | undefined, at: BuildLine): string[] {
    const entries = this.expand(text ?? "", at).split(";");
    this.files.reading.spend(entries.length * 3, at);
    const unescaped = (entry: string): string =>
      entry.replace(/%([\da-f]{2})/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
    return entries.map((entry) => unescaped(entry.trim())).filter((entry) => entry !== "");
  }

  private setMetadata(metadata: Map<string, Item[]>, owner: ProjectElement, outer: Truth): void {
    for (const element of owner.children) {
      const { name, text, at } = element;
      const truth = this.holds(element, outer);
      if (truth === "never") continue;
      const earlier = metadata.get(name) ?? [];
      const entries = this.listOf(text, at);
      const isEarlier = (entry: string): boolean => entry.toLowerCase() === `%(${name})`;
      const inherited = entries.findIndex(isEarlier);
      const given = entries.flatMap((value, index) => {
        if (index === inherited) return earlier;
        return isEarlier(value) ? [] : where(truth, [{ value, presence: "always" as const }]);
      });
      this.files.reading.spend(earlier.length / 2, at);
      metadata.set(name, inherited < 0 ? [...where(not(truth), earlier), ...given] : given);
    }
  }

  private changeItems(element: ProjectElement, outer: Truth): void {
    const { name: type, attributes, at } = element;
    const truth = ITEM_TYPES.includes(type) ? this.holds(element, outer) : "never";
    if (truth === "never") return;
    const named = (attribute: string): string[] =>
      attributes.has(attribute)
        ? this.listOf(attributes.get(attribute), at).flatMap(
            (entry) => this.files.matching(this.folder, entry, at) ?? [entry],
          )
        : [];
    const excluded = new Set(named("exclude"));
    for (const value of named("include")) {
      if (excluded.has(value)) continue;
      const metadata = new Map<string, Item[]>();
      this.setMetadata(metadata, element, "always");
      append(this.items, type, { value, presence: truth, at, metadata });
    }
    if (attributes.has("include")) return;
    const [removed, updated] = [new Set(named("remove")), new Set(named("update"))];
    this.files.reading.spend(this.itemsOf(type).length / 2, at);
    for (const item of this.itemsOf(type)) if (updated.has(item.value)) this.setMetadata(item.metadata, element, truth);
    this.items.set(
      type,
      this.itemsOf(type).flatMap((item) => (removed.has(item.value) ? where(not(truth), [item]) : item)),
    );
  }
}
