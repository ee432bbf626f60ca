import { remembered } from "../core/collections.js";
import { Budget } from "./budget/budget.js";
import { Routines } from "./evaluate/routines.js";
import type { FileTargets } from "./files/file-targets.js";
import type { IncludeGraph } from "./files/include-graph.js";
import type { SourceFile } from "./files/source-file.js";
import { Ledger, type StoredLedger } from "./ledger/ledger.js";
import { Initialization } from "./lifetime/initialization.js";
import type { LifetimeModel } from "./lifetime/lifetime-model.js";
import { BuiltCode } from "./linking/built-code.js";
import { Linkage } from "./linking/linkage.js";
import { Entities } from "./names/entities.js";
import { Lookup } from "./names/lookup.js";
import { Mentions } from "./names/mentioning-files.js";
import { NEVER_REUSED } from "./reuse/question.js";
import { ScopeTree } from "./symbols/scope-tree.js";
import type { ClassSymbol, Entry, VariableDeclaration } from "./symbols/symbols.js";
import type { Type } from "./symbols/type.js";
import { Classes } from "./types/classes.js";
import { TypeResolver } from "./types/resolver.js";
import { Usage } from "./usage/usage.js";

/** A whole repository, as rules see it. Each part works out its answers on demand and remembers them. */
export class Program implements LifetimeModel {
  private readonly owned = new Map<unknown, unknown>();
  readonly budget = new Budget();
  readonly scopes: ScopeTree;
  readonly entities: Entities = new Entities(this);
  readonly lookup: Lookup = new Lookup(this);
  readonly mentions: Mentions = new Mentions(this);
  readonly types: TypeResolver = new TypeResolver(this);
  readonly classes: Classes = new Classes(this);
  readonly routines: Routines = new Routines(this);
  readonly initialization: Initialization = new Initialization(this);
  readonly linkage: Linkage = new Linkage(this);
  readonly built: BuiltCode = new BuiltCode(this);
  readonly usage: Usage = new Usage(this);
  readonly ledger: Ledger;

  constructor(
    private readonly parsed: readonly SourceFile[],
    readonly includes: IncludeGraph,
    readonly targets: FileTargets,
    /** What an earlier analysis left. Without it nothing is kept for a later one. */
    earlier?: StoredLedger,
  ) {
    this.scopes = new ScopeTree(parsed);
    this.ledger = new Ledger(this, earlier);
    this.ledger.recording(() => this.lookup.settle());
  }

  own<Value>(make: (program: this) => Value): Value {
    return remembered(this.owned, make, () => make(this)) as Value;
  }

  get files(): readonly SourceFile[] {
    NEVER_REUSED.note();
    return this.parsed;
  }

  get classSymbols(): ClassSymbol[] {
    return this.files.flatMap((file) => this.scopes.classesOf(file));
  }

  /** Every declaration, file by file. */
  *entries(): Generator<Entry> {
    for (const file of this.files) yield* this.scopes.entriesOf(file);
  }

  typeOfInitializer(declaration: VariableDeclaration): Type | undefined {
    return this.routines.resultOf(this.routines.ofInitializer(declaration))?.type;
  }
}
