import { remembered, unique } from "../../core/collections.js";
import type { LocalVariable } from "../../frontend/facts/code.js";
import { localsIn } from "../../frontend/facts/expression-shapes.js";
import { unpack } from "../../frontend/facts/packing.js";
import { assignmentTo, mentionOf, type Trait } from "../../frontend/facts/traits.js";
import type { Event, EventOf, Variable } from "../evaluate/event.js";
import type { Routine } from "../evaluate/routine.js";
import type { SourceFile } from "../files/source-file.js";
import { Memo } from "../reuse/memo.js";
import { type Entry, type FunctionSymbol, VariableDeclaration, type VariableSymbol } from "../symbols/symbols.js";
import { mayName } from "./preview.js";
import type { UsageModel } from "./usage-model.js";

/** Finds the code that uses something, evaluating only the routines that mention its name. */
export class Usage {
  private readonly mentioning = new Map<SourceFile, Memo<string, Routine[]>>();

  private readonly calls = new Memo<FunctionSymbol, EventOf<"call">[]>();
  private readonly naming = new Memo<FunctionSymbol | VariableSymbol, Routine[]>();

  constructor(private readonly program: UsageModel) {}

  /** Functions and initializers that hold this identifier, with no template arguments. Nested routines are inside them. */
  routinesMentioning(name: string, within?: (file: SourceFile) => boolean): Routine[] {
    return this.program.mentions
      .filesWithString(name)
      .flatMap((file) => (!within || within(file) ? this.routinesFrom(file, name) : []));
  }

  /** The same, in a file that is being checked. */
  routinesIn(file: SourceFile, name: string): Routine[] {
    return this.program.mentions.entriesIn(file, name).flatMap((entry) => this.routinesOf(entry));
  }

  routinesWith(trait: Trait, file: SourceFile): Routine[] {
    return this.routinesIn(file, mentionOf(trait));
  }

  /** Those that assign to a variable's name, or call `reset`, `store` or `emplace` on it. */
  routinesAssigning(variable: VariableSymbol): Routine[] {
    return this.routinesMentioning(assignmentTo(variable.name), this.canSee(variable));
  }

  /** Whether a routine's own text has a trait or an identifier. This evaluates nothing. */
  mentions(routine: Routine, word: string): boolean {
    return this.wordsOf(routine).includes(word);
  }

  /** The identifiers and traits of a function's text. */
  wordsOf({ file, head: { definition } }: Routine): string[] {
    const list = definition?.fact.mentions;
    return list === undefined ? [] : unpack(file.packedFor(definition?.fact), "mentions", list);
  }

  /** The routines that can name a variable. */
  routinesUsing(variable: Variable): Routine[] {
    if (variable.kind === "local") return [variable.owner.outermost];
    return this.routinesNaming(variable);
  }

  /** The routines that can name a function or variable. Those that only have a namesake of it are mostly left out. */
  routinesNaming(symbol: FunctionSymbol | VariableSymbol): Routine[] {
    return this.naming.get(symbol, () =>
      this.routinesMentioning(symbol.name, this.canSee(symbol)).filter((each) => mayName(this.program, each, symbol)),
    );
  }

  /** Every variable of this name that is declared in a block. */
  localsNamed(name: string): LocalVariable[] {
    return this.routinesMentioning(name).flatMap(({ head }) =>
      localsIn(head.code).filter((each) => each.name === name),
    );
  }

  /** A test for the files in which a variable or function may be declared. */
  canSee({ declarations }: VariableSymbol | FunctionSymbol): (file: SourceFile) => boolean {
    const homes = unique(declarations.map(({ file }) => file));
    return (file) => homes.some((home) => this.program.includes.sees(file, home));
  }

  /** Every access that names the variable, to all of it or to a part. */
  accessesOf(variable: Variable): EventOf<"access">[] {
    return eventsIn(this.routinesUsing(variable), "access").filter(({ place }) => place.root === variable);
  }

  /** The calls that name a function. Constructors, destructors and operators are also called in other ways. */
  callsOf(symbol: FunctionSymbol): EventOf<"call">[] {
    return this.calls.get(symbol, () => [...this.eachCallOf(symbol)]);
  }

  /** The same calls, found as they are asked for, and only in the routines that pass a test. */
  *eachCallOf(symbol: FunctionSymbol, among?: (routine: Routine) => boolean): Generator<EventOf<"call">> {
    for (const routine of this.routinesMentioning(symbol.name, this.canSee(symbol))) {
      if (among?.(routine) === false || !mayName(this.program, routine, symbol)) continue;
      yield* eventsIn([routine], "call").filter(
        (call) => (call.function ?? call.callee?.head.definition?.symbol) === symbol,
      );
    }
  }

  /** Whether a function may be called in ways that `callsOf` cannot list. */
  escapes(symbol: FunctionSymbol): boolean {
    if (this.program.mentions.unreadFiles(symbol.name).length > 0 || this.program.classes.isVirtual(symbol))
      return true;
    const routines = this.routinesNaming(symbol);
    return (
      eventsIn(routines, "function-escape").some(
        ({ callable }) => Array.isArray(callable) && callable.includes(symbol),
      ) ||
      eventsIn(routines, "call").some(
        (call) => call.name === symbol.name && !call.function && !call.callee && !call.external,
      )
    );
  }

  private routinesFrom(file: SourceFile, name: string): Routine[] {
    return remembered(this.mentioning, file, () => new Memo<string, Routine[]>()).get(name, () =>
      this.program.mentions.entriesFrom(file, name).flatMap((entry) => this.routinesOf(entry)),
    );
  }

  private routinesOf(entry: Entry): Routine[] {
    const { entities, routines } = this.program;
    const declaration = entities.declarationOf(entry);
    if (!declaration) return [];
    if (declaration instanceof VariableDeclaration) return [routines.ofInitializer(declaration)];
    const defaults = declaration.signature.parameters.flatMap(
      (parameter, index) => (parameter.default && routines.ofDefaultArgument(declaration.symbol, index)) ?? [],
    );
    return declaration.isDefinition ? [routines.ofFunction(declaration), ...defaults] : defaults;
  }
}

/** The events of one kind in some routines and in those nested in them. */
export function eventsIn<Kind extends Event["kind"]>(routines: Routine[], kind: Kind): EventOf<Kind>[] {
  return routines.flatMap((routine) => routine.withNested.flatMap((nested) => nested.eventsOf(kind)));
}
