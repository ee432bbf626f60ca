import { append, remembered } from "../../core/collections.js";
import type { Declaration, NamespaceFact } from "../../facts/facts.js";
import type { SourceFile } from "../files/source-file.js";
import { ClassSymbol, enclosingNamespace, type Entry, Namespace, type Scope } from "./symbols.js";

interface Placement {
  scope: Scope;
  inUnnamedNamespace: boolean;
}

export const isEntry = <Kind extends Declaration["kind"]>(
  entry: Entry,
  kind: Kind,
): entry is Entry<Extract<Declaration, { kind: Kind }>> => entry.fact.kind === kind;

/** Every declaration of the repository, filed under its scope. Nothing here needs lookup. */
export class ScopeTree {
  readonly global = new Namespace("", undefined);
  readonly classes = new Map<Entry, ClassSymbol>();
  /** Declarations with a qualified name, by their last part. They join their scope when that name is first needed. */
  readonly qualifiedValues = new Map<string, Entry[]>();
  readonly qualifiedClasses = new Map<string, Entry[]>();
  /** Each file's entries, in step with its declarations. Empty for a file that is a part of some other declaration. */
  readonly entriesOf = new Map<SourceFile, Entry[]>();
  /** Files included inside a class, a function or an initializer. They mean nothing when read alone. */
  readonly fragments = new Set<SourceFile>();
  private readonly placements = new Map<SourceFile, Placement[]>();

  constructor(files: readonly SourceFile[]) {
    for (const file of files) this.enter(file);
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
    return this.placements.get(includer)?.[parent] ?? atFileScope;
  }

  private enter(file: SourceFile): void {
    if (this.entriesOf.has(file)) return;
    const [entries, placements]: [Entry[], Placement[]] = [[], []];
    this.entriesOf.set(file, entries);
    this.placements.set(file, placements);
    const top = this.placementOf(file);
    if (!top) return void this.fragments.add(file);
    file.facts.declarations.forEach((fact, index) => {
      const { scope, inUnnamedNamespace } = (fact.parent === undefined ? undefined : placements[fact.parent]) ?? top;
      const entry = { fact, file, scope, inUnnamedNamespace };
      entries.push(entry);
      if (fact.kind === "namespace") {
        placements[index] = {
          scope: openNamespace(fact, scope),
          inUnnamedNamespace: inUnnamedNamespace || fact.name === "",
        };
        return;
      }
      if (isEntry(entry, "class") && entry.fact.bodySpan) {
        const symbol = new ClassSymbol(entry, this.classes.size);
        this.classes.set(entry, symbol);
        placements[index] = { scope: symbol, inUnnamedNamespace };
      }
      this.file(entry);
    });
  }

  private file(entry: Entry): void {
    const { fact, scope } = entry;
    if (scope.kind === "class") scope.members.push(entry);
    if (isEntry(entry, "using")) {
      if (entry.fact.directive) scope.directives.push(entry);
      else scope.add(entry.fact.target.name, entry);
    } else if (fact.kind === "enum") {
      scope.add(fact.name, entry);
      if (!fact.scoped) for (const enumerator of fact.enumerators) scope.add(enumerator, entry);
    } else if (fact.kind === "function" && fact.specifiers.includes("friend")) {
      if (!fact.qualifier) enclosingNamespace(scope).add(fact.name, entry);
    } else if ("qualifier" in fact && fact.qualifier && (scope.kind === "namespace" || fact.kind === "class")) {
      append(fact.kind === "class" ? this.qualifiedClasses : this.qualifiedValues, fact.name, entry);
    } else if (fact.kind !== "using") {
      scope.add(fact.name, entry);
    }
  }
}

function openNamespace({ name, inline }: NamespaceFact, around: Scope): Namespace {
  const outer = enclosingNamespace(around);
  return name === "" ? outer : remembered(outer.namespaces, name, () => (inline ? outer : new Namespace(name, outer)));
}
