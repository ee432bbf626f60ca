import { groupBy, remembered } from "../core/collections.js";
import type { Standard } from "../core/standard.js";
import type { VariableFact } from "../facts/facts.js";
import type { IncludeGraph } from "./files/include-graph.js";
import { ALL_FILES } from "./files/questions.js";
import type { SourceFile } from "./files/source-file.js";
import { Initialization } from "./initialization.js";
import { Linkage } from "./linkage.js";
import { Entities } from "./names/entities.js";
import { Lookup } from "./names/lookup.js";
import { isEntry, ScopeTree } from "./names/scope-tree.js";
import type { ClassSymbol, Entry, VariableDeclaration, VariableSymbol } from "./names/symbols.js";
import { Ledger, type StoredLedger } from "./reuse/ledger.js";
import { Memo } from "./reuse/memo.js";
import { survey, spellEntries } from "./reuse/question.js";
import { Routines } from "./routines/registry.js";
import { Classes } from "./types/classes.js";
import { TypeResolver } from "./types/resolver.js";
import { Usage } from "./usage.js";

const declaresStatic = (entry: Entry): entry is Entry<VariableFact> =>
  isEntry(entry, "variable") && (entry.scope.kind !== "class" || entry.fact.specifiers.includes("static"));

const staticsNamed = survey(
  "statics",
  ({ files, scopes }) => {
    const byName = groupBy(
      files.flatMap((file) => scopes.entriesOf(file).filter(declaresStatic)),
      ({ fact }) => fact.name,
    );
    return (name) => byName.get(name) ?? [];
  },
  spellEntries,
);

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
  readonly ledger: Ledger;
  private readonly owned = new Map<unknown, unknown>();
  private readonly staticDeclarations = new Memo<SourceFile, VariableDeclaration[]>();

  constructor(
    private readonly parsed: readonly SourceFile[],
    readonly includes: IncludeGraph,
    readonly standard: Standard,
    /** What an earlier analysis left. Without it nothing is kept for a later one. */
    earlier?: StoredLedger,
  ) {
    this.scopes = new ScopeTree(parsed);
    this.ledger = new Ledger(this, earlier);
    this.ledger.recording(() => this.lookup.settle());
  }

  /** What `make` gives for this program. It runs once. */
  own<Value>(make: (program: Program) => Value): Value {
    return remembered(this.owned, make, () => make(this)) as Value;
  }

  /** The C++ files, with their facts. Work that goes through these runs again after any change. */
  get files(): readonly SourceFile[] {
    ALL_FILES.note();
    return this.parsed;
  }

  get classSymbols(): ClassSymbol[] {
    return this.files.flatMap((file) => this.scopes.classesOf(file));
  }

  /** Every declaration, file by file. */
  *entries(): Generator<Entry> {
    for (const file of this.files) yield* this.scopes.entriesOf(file);
  }

  /** A file's declarations of variables at namespace scope and of static data members. */
  variableDeclarationsIn(file: SourceFile): VariableDeclaration[] {
    return this.staticDeclarations.get(file, () =>
      this.scopes
        .entriesOf(file)
        .filter(declaresStatic)
        .flatMap((entry) => this.entities.variableOf(entry) ?? []),
    );
  }

  /** Those that the file is the first to declare. */
  variablesOf(file: SourceFile): VariableSymbol[] {
    return this.variableDeclarationsIn(file).flatMap((each) => (each === each.symbol.first ? each.symbol : []));
  }

  /** The declarations of this name, in any scope. */
  variableDeclarationsNamed(name: string): VariableDeclaration[] {
    return staticsNamed(this, name).flatMap((entry) => {
      entry.file.noteDeclaration(entry.fact);
      return this.entities.variableOf(entry) ?? [];
    });
  }
}
