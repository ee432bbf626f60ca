import { unique } from "../core/collections.js";
import type { Standard } from "../core/standard.js";
import type { IncludeGraph } from "./files/include-graph.js";
import type { SourceFile } from "./files/source-file.js";
import { Initialization } from "./initialization.js";
import { Linkage } from "./linkage.js";
import { Entities } from "./names/entities.js";
import { Lookup } from "./names/lookup.js";
import { isEntry, ScopeTree } from "./names/scope-tree.js";
import type { Entry, VariableDeclaration, VariableSymbol } from "./names/symbols.js";
import { Routines } from "./routines/registry.js";
import { Classes } from "./types/classes.js";
import { TypeResolver } from "./types/resolver.js";
import { Usage } from "./usage.js";

/** A whole repository, as rules see it. Each part works out its answers on demand and remembers them. */
export class Program {
  readonly scopes: ScopeTree;
  readonly entities = new Entities(this);
  readonly lookup = new Lookup(this);
  readonly types = new TypeResolver(this);
  readonly classes = new Classes(this);
  readonly routines = new Routines(this);
  readonly initialization = new Initialization(this);
  readonly linkage = new Linkage(this);
  readonly usage = new Usage(this);
  private staticDeclarations: VariableDeclaration[] | undefined;

  constructor(
    /** The C++ files, with their facts. */
    readonly files: readonly SourceFile[],
    readonly includes: IncludeGraph,
    readonly standard: Standard,
  ) {
    this.scopes = new ScopeTree(files);
    this.lookup.settle();
  }

  /** Every declaration, file by file. */
  *entries(): Generator<Entry> {
    for (const file of this.files) yield* this.scopes.entriesOf.get(file) ?? [];
  }

  /** Every declaration of a variable at namespace scope or of a static data member. */
  get variableDeclarations(): VariableDeclaration[] {
    return (this.staticDeclarations ??= [...this.entries()].flatMap((entry) => {
      if (!isEntry(entry, "variable")) return [];
      if (entry.scope.kind === "class" && !entry.fact.specifiers.includes("static")) return [];
      return this.entities.variableOf(entry) ?? [];
    }));
  }

  get variables(): VariableSymbol[] {
    return unique(this.variableDeclarations.map(({ symbol }) => symbol));
  }
}
