import { append } from "../../core/collections.js";
import type { Declaration, FunctionFact, NamespaceFact, UsingFact, VariableFact } from "../../frontend/facts/facts.js";
import type { SourceFile } from "../files/source-file.js";
import { ClassSymbol, enclosingClasses, enclosingNamespace, type Entry, qualifiedName, type Scope } from "./symbols.js";
import { Namespace } from "./namespace.js";

interface Placement {
  scope: Scope;
  inUnnamedNamespace: boolean;
}

interface FileScopes {
  /** Absent for a file that is included inside a class, a function or an initializer. */
  top?: Placement;
  entries: Entry[];
  classes: ClassSymbol[];
  /** By the index of a namespace or class: where the declarations inside it lie. */
  placements: Map<number, Placement>;
}

export const isEntry = <Kind extends Declaration["kind"]>(
  entry: Entry,
  kind: Kind,
): entry is Entry<Extract<Declaration, { kind: Kind }>> => entry.fact.kind === kind;

/** Every declaration of the repository, filed under its scope. Nothing here needs lookup. */
export class ScopeTree {
  readonly global = new Namespace("", undefined);
  /** Each `using namespace` at namespace scope. */
  readonly directives: Entry<UsingFact>[] = [];
  /** Declarations with a qualified name, by their last part. They join their scope when that name is first needed. */
  readonly qualifiedValues = new Map<string, Entry<VariableFact | FunctionFact>[]>();
  readonly qualifiedClasses = new Map<string, Entry[]>();
  private readonly classes = new Map<Entry, ClassSymbol>();
  private readonly byFile = new Map<SourceFile, FileScopes>();
  /** For a file, the classes by which it is tied to others: `class A::B {}` ties its own file to that of `A`. */
  private readonly ties = new Map<SourceFile, { name: string; homes: SourceFile[] }[]>();
  private namesakes: Map<string, Namespace[]> | undefined;

  constructor(files: readonly SourceFile[]) {
    for (const file of files) this.enter(file);
  }

  /** One for each of the file's declarations, in order. Empty unless the file `isRead`. */
  entriesOf(file: SourceFile): readonly Entry[] {
    file.noteDeclarations();
    return this.byFile.get(file)?.entries ?? [];
  }

  /** False for C, and for a file included inside a class, a function or an initializer, which means nothing alone. */
  isRead(file: SourceFile): boolean {
    file.noteDeclarations();
    return this.byFile.get(file)?.top !== undefined;
  }

  /** The classes that a file defines. */
  classesOf(file: SourceFile): readonly ClassSymbol[] {
    file.noteDeclarations();
    return this.byFile.get(file)?.classes ?? [];
  }

  /** Undefined unless the entry defines a class. */
  classOf(entry: Entry): ClassSymbol | undefined {
    return this.classes.get(entry);
  }

  /** Moves `class A::B {}` into `A`. */
  place(symbol: ClassSymbol, owner: Scope): void {
    const { entry, name } = symbol;
    symbol.parent = owner;
    owner.add(name, entry);
    const homes = enclosingClasses(owner).map((each) => each.entry.file);
    append(this.ties, entry.file, { name: qualifiedName(owner), homes });
    if (homes[0]) append(this.ties, homes[0], { name: `${qualifiedName(symbol)} ${entry.file.path}`, homes: [] });
  }

  /** What other files contribute to this file's scopes, for comparing two revisions. */
  spellPlacementOf(file: SourceFile): unknown {
    const top = this.byFile.get(file)?.top;
    const ties = this.ties
      .get(file)
      ?.map(({ name, homes }) => [name, ...homes.map(({ path, id, macrosId }) => path + id + macrosId)].join());
    return [top && qualifiedName(top.scope), top?.inUnnamedNamespace, ties];
  }

  spellScopeOf(file: SourceFile, declaration: number): unknown {
    const entry = this.byFile.get(file)?.entries[declaration];
    return entry && [qualifiedName(entry.scope), entry.inUnnamedNamespace];
  }

  spellNamesakes(name: string): string {
    const namespaces = (this.namesakes ??= this.global.indexInto(new Map())).get(name) ?? [];
    return namespaces.map((namespace) => namespace.spell(name)).join("\0\0");
  }

  /** Where the file's top level lies: in the namespace around its `#include`, if it is always included so. */
  private placementOf(file: SourceFile): Placement | undefined {
    const atFileScope = { scope: this.global, inUnnamedNamespace: false };
    const parents = file.includedBy.map(
      ({ from, offset }) => from.facts.nestedIncludes.find((nested) => nested.offset === offset)?.parent,
    );
    const [parent, includer] = [parents[0], file.includedBy[0]?.from];
    if (parent === undefined || !includer || parents.includes(undefined)) return atFileScope;
    if (parent < 0) return undefined;
    this.enter(includer);
    return this.byFile.get(includer)?.placements.get(parent) ?? atFileScope;
  }

  private enter(file: SourceFile): void {
    if (this.byFile.has(file)) return;
    const own: FileScopes = { top: undefined, entries: [], classes: [], placements: new Map() };
    const { entries, classes, placements } = own;
    this.byFile.set(file, own);
    const top = (own.top = this.placementOf(file));
    if (!top) return;
    file.facts.declarations.forEach((fact, index) => {
      const { scope, inUnnamedNamespace } =
        (fact.parent === undefined ? undefined : placements.get(fact.parent)) ?? top;
      const entry = { fact, file, scope, inUnnamedNamespace };
      entries.push(entry);
      if (fact.kind === "namespace") {
        placements.set(index, {
          scope: openNamespace(fact, scope),
          inUnnamedNamespace: inUnnamedNamespace || fact.name === "",
        });
        return;
      }
      if (isEntry(entry, "class") && entry.fact.bodySpan) {
        const symbol = new ClassSymbol(entry, this.classes.size);
        this.classes.set(entry, symbol);
        classes.push(symbol);
        placements.set(index, { scope: symbol, inUnnamedNamespace });
      }
      this.file(entry);
    });
  }

  private file(entry: Entry): void {
    const { fact, scope } = entry;
    if (scope.kind === "class") scope.members.push(entry);
    if (isEntry(entry, "using")) {
      if (!entry.fact.directive) scope.add(entry.fact.target.name, entry);
      else if (scope.kind === "namespace") this.directives.push(entry);
    } else if (fact.kind === "enum") {
      scope.add(fact.name, entry);
      if (!fact.scoped) for (const enumerator of fact.enumerators) scope.add(enumerator, entry);
    } else if (fact.kind === "function" && fact.specifiers.includes("friend")) {
      if (!fact.qualifier) enclosingNamespace(scope).add(fact.name, entry);
    } else if ("qualifier" in fact && fact.qualifier && (scope.kind === "namespace" || fact.kind === "class")) {
      if (isEntry(entry, "variable") || isEntry(entry, "function")) append(this.qualifiedValues, fact.name, entry);
      else append(this.qualifiedClasses, fact.name, entry);
    } else if (fact.kind !== "using") {
      scope.add(fact.name, entry);
    }
  }
}

function openNamespace({ name, inline }: NamespaceFact, around: Scope): Namespace {
  const outer = enclosingNamespace(around);
  return name === "" ? outer : outer.open(name, inline);
}
