import { remembered, unique } from "../core/collections.js";
import { listHolds, unpack } from "../facts/packing.js";
import { assignmentTo, mentionOf, type Trait } from "../facts/traits.js";
import type { SourceFile } from "./files/source-file.js";
import { isEntry } from "./names/scope-tree.js";
import type { Entry, FunctionSymbol, VariableSymbol } from "./names/symbols.js";
import { mayName } from "./preview.js";
import type { Program } from "./program.js";
import { Memo } from "./reuse/memo.js";
import { fileIndex } from "./reuse/file-index.js";
import { aboutContent, survey, spellFiles } from "./reuse/question.js";
import { unrecorded } from "./reuse/reads.js";
import type { Event, EventOf, Variable } from "./routines/events.js";
import type { Routine } from "./routines/routine.js";
import { declarationsMentioning } from "./files/mentions.js";

const filesWithString = fileIndex("strings", (_, { facts }) => facts.packed.strings);
const filesWithUnread = fileIndex("unread words", ({ scopes }, file) =>
  scopes.isRead(file) ? file.facts.unreadWords : file.scan.words,
);
const filesWithWord = survey(
  "words",
  ({ files }) =>
    (word) =>
      files.filter(({ scan }) => scan.words.includes(word)),
  spellFiles,
);

function entriesMentioning({ scopes }: Program, file: SourceFile, name: string): Entry[] {
  return declarationsMentioning(file.facts, name).flatMap((index) => scopes.entriesOf(file)[index] ?? []);
}

/** Its answer tells the declarations apart by marks that stay the same when other parts of the file change. */
const MENTIONS = aboutContent("mentions", (file, name, program) => {
  const markOf = ({ fact }: Entry): string => {
    const part = file.partAt(fact.start);
    return `${part?.key} ${part?.indexes.findIndex((index) => file.declarations[index] === fact)}`;
  };
  return entriesMentioning(program, file, name).map(markOf).join();
});

/** So few are evaluated without a preview. */
const FEW_ROUTINES = 4;

/** Finds the code that uses something, evaluating only the routines that mention its name. */
export class Usage {
  private readonly mentioning = new Map<SourceFile, Memo<string, Routine[]>>();

  private readonly calls = new Memo<FunctionSymbol, EventOf<"call">[]>();
  private readonly naming = new Memo<FunctionSymbol | VariableSymbol, Routine[]>();

  constructor(private readonly program: Program) {}

  /** Functions and initializers that hold this identifier, with no template arguments. Nested routines are inside them. */
  routinesMentioning(name: string, within?: (file: SourceFile) => boolean): Routine[] {
    return filesWithString(this.program, name).flatMap((file) =>
      !within || within(file) ? this.routinesFrom(file, name) : [],
    );
  }

  /** The same, in a file that is being checked. */
  routinesIn(file: SourceFile, name: string): Routine[] {
    return entriesMentioning(this.program, file, name).flatMap((entry) => this.routinesOf(entry));
  }

  /** The files in which some code holds this identifier. */
  filesMentioning(name: string, within: (file: SourceFile) => boolean): SourceFile[] {
    return filesWithString(this.program, name).filter(
      (file) => within(file) && this.entriesFrom(file, name).length > 0,
    );
  }

  /** At most these have code that holds this identifier. It looks into none of them. */
  filesWithString(name: string): readonly SourceFile[] {
    return filesWithString(this.program, name);
  }

  /** The C++ files that have this word anywhere, in declarations too. */
  filesWithWord(word: string): SourceFile[] {
    return filesWithWord(this.program, word);
  }

  routinesWith(trait: Trait, file: SourceFile): Routine[] {
    return this.routinesIn(file, mentionOf(trait));
  }

  /** The declarations with a trait, for a search that can rule most out before any is made a routine. */
  entriesWith(trait: Trait, file: SourceFile): Entry[] {
    return entriesMentioning(this.program, file, mentionOf(trait));
  }

  /** Those that assign to this name, or call `reset`, `store` or `emplace` on it. */
  routinesAssigning(name: string, within?: (file: SourceFile) => boolean): Routine[] {
    return this.routinesMentioning(assignmentTo(name), within);
  }

  /** Whether a routine's own text has a trait or an identifier. This evaluates nothing. */
  mentions({ file, head: { definition } }: Routine, word: string): boolean {
    const packed = file.packedFor(definition?.fact);
    const list = definition?.fact.mentions;
    return list !== undefined && listHolds(packed, list, packed.strings.indexOf(word));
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
    return this.naming.get(symbol, () => {
      const routines = this.routinesMentioning(symbol.name, this.canSee(symbol));
      return routines.length > FEW_ROUTINES ? routines.filter((each) => mayName(this.program, each, symbol)) : routines;
    });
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
    const routines = this.routinesMentioning(symbol.name, this.canSee(symbol));
    for (const routine of routines) {
      if (among?.(routine) === false || (routines.length > FEW_ROUTINES && !mayName(this.program, routine, symbol)))
        continue;
      yield* eventsIn([routine], "call").filter(
        (call) => (call.function ?? call.callee?.head.definition?.symbol) === symbol,
      );
    }
  }

  /** Whether a function may be called in ways that `callsOf` cannot list. */
  escapes(symbol: FunctionSymbol): boolean {
    if (this.unreadFiles(symbol.name).length > 0 || this.program.classes.isVirtual(symbol)) return true;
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

  /** The files that have this word in code that was not read, C and Objective-C included. */
  unreadFiles(word: string): readonly SourceFile[] {
    return filesWithUnread(this.program, word);
  }

  private routinesFrom(file: SourceFile, name: string): Routine[] {
    return remembered(this.mentioning, file, () => new Memo<string, Routine[]>()).get(name, () =>
      this.entriesFrom(file, name).flatMap((entry) => this.routinesOf(entry)),
    );
  }

  /** For a search of other files, which is to depend on no more of them than what it finds. */
  private entriesFrom(file: SourceFile, name: string): Entry[] {
    MENTIONS.note(`${file.path}\0${name}`);
    const entries = unrecorded(() => entriesMentioning(this.program, file, name));
    for (const { fact } of entries) file.noteDeclaration(fact);
    return entries;
  }

  private routinesOf(entry: Entry): Routine[] {
    const { entities, routines } = this.program;
    if (isEntry(entry, "variable")) {
      const declaration = entities.variableOf(entry);
      return declaration ? [routines.ofInitializer(declaration)] : [];
    }
    const declaration = isEntry(entry, "function") ? entities.functionOf(entry) : undefined;
    if (!declaration) return [];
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
