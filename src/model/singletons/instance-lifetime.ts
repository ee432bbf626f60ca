import { unique } from "../../core/collections.js";
import { nodesOf } from "../../frontend/facts/walk.js";
import { type Event, type EventOf, samePlace, staticRoot, type Variable, variableAt } from "../evaluate/event.js";
import type { Routine } from "../evaluate/routine.js";
import { isAssignedInMacro } from "../files/macro-texts.js";
import type { LifetimeModel } from "../lifetime/lifetime-model.js";
import { entryFiles } from "../linking/programs.js";
import { eventsTo, reach, type Reached } from "../summaries/reach.js";
import { callersOf, eventsAfter, firstOf, isMain, reachFrom } from "../summaries/sequence.js";
import { isEntry } from "../symbols/scope-tree.js";
import type { ClassSymbol } from "../symbols/symbols.js";
import type { Accessor } from "./accessors.js";

const DEEPEST_CALLER = 4;

export function methodRoutinesOf({ entities, routines }: LifetimeModel, symbol: ClassSymbol): Routine[] {
  const methods = symbol.members.flatMap((entry) => (isEntry(entry, "function") && entities.functionOf(entry)) || []);
  return unique(methods.flatMap((method) => method.symbol.definitions)).map((each) => routines.ofFunction(each));
}

/** Whether an event may change a pointer, or a flag that its accessor goes by. */
function resets({ routine, instance }: Accessor, { event, place }: Reached): boolean {
  if (event.kind === "opaque") return event.name === instance.name;
  if (event.kind !== "access" || event.mode === "read" || !staticRoot(place)) return false;
  if (variableAt(place) === instance) return true;
  const isTested = (read: EventOf<"access">): boolean => read.mode === "read" && samePlace(read.place, place);
  return event.mode === "write" && event.type.kind === "builtin" && routine.eventsOf("access").some(isTested);
}

/** Whether destroying an object of a class may clear the accessor's pointer. A destructor that we cannot see may. */
export function clearsOnDestruction(program: LifetimeModel, accessor: Accessor, symbol: ClassSymbol): boolean {
  const destructor = program.routines.ofDestructor(program.types.ofClass(symbol), accessor.routine.file);
  if (!destructor || symbol.entry.fact.incomplete) return true;
  return firstOf(reach(program, destructor), (reached) => resets(accessor, reached)) !== undefined;
}

/** The dead object can be handed out. `use` is where, when the repository shows it. */
export interface Exposure {
  use?: Reached;
}

/** Whether code that we cannot see may call a routine, and then go on. */
function isEntryPoint({ usage }: LifetimeModel, routine: Routine): boolean {
  const symbol = routine.head.definition?.symbol;
  if (!symbol || routine.kind === "destructor" || symbol.isInternal || symbol.first.fact.access === "private")
    return false;
  return !/at_?exit|on_?exit/i.test(symbol.name) && !/destructor/.test(symbol.notes.join()) && !usage.escapes(symbol);
}

/** What follows the death of an accessor's object. Undefined when the pointer is reset, or the program ends. */
export function exposureAfter(
  program: LifetimeModel,
  accessor: Accessor,
  death: Event,
  depth = 0,
): Exposure | undefined {
  const { routine } = death;
  const isUse = ({ event }: Reached): boolean =>
    event.kind === "call" && event.callee?.head.definition?.symbol === accessor.symbol;
  for (const event of eventsAfter(death)) {
    const reached = event.kind === "call" ? [...reachFrom(program, [event])] : [bare(event)];
    const use = reached.find(isUse);
    // A lazy accessor sets the pointer too, but not while it dangles.
    const isReset = (each: Reached): boolean =>
      resets(accessor, each) && each.event.routine.outermost.head.definition?.symbol !== accessor.symbol;
    if (reached.some(isReset)) return undefined;
    if (use) return { use };
  }
  if (isMain(routine) || depth >= DEEPEST_CALLER) return undefined;
  const calls = callersOf(program, routine);
  if (calls.length === 0) return isEntryPoint(program, routine) ? {} : undefined;
  const exposures = calls.flatMap(
    (call) => (call.timing !== "exit" && exposureAfter(program, accessor, call, depth + 1)) || [],
  );
  return exposures.find(({ use }) => use) ?? exposures[0];
}

function bare(event: Event): Reached {
  const activation = { routine: event.routine, bound: new Map() };
  return { event, activation, place: event.kind === "access" ? event.place : undefined };
}

/** Whether a pointer is null for the whole run: it starts so, and no code, read or unread, could change that. */
export function isNeverSet(program: LifetimeModel, pointer: Variable): boolean {
  const { usage, mentions } = program;
  const initializers =
    pointer.kind === "local" ? [pointer.variable?.initializer] : pointer.declarations.map((each) => each.initializer);
  const isNull = (value: { kind: string } | undefined): boolean => value?.kind === "literal";
  if (!initializers.every((initializer) => initializer?.args.every(isNull) ?? true)) return false;
  if (pointer.kind === "variable") {
    const isClosed = pointer.isInternal || pointer.first.fact.access === "private";
    const isWholeProgram = entryFiles(program).length === 1;
    if (pointer.definitions.length === 0 || !(isClosed || isWholeProgram)) return false;
  }

  const maySet = (event: Event): boolean =>
    event.kind === "opaque"
      ? event.name?.endsWith(pointer.name) === true
      : event.kind === "access" &&
        variableAt(event.place) === pointer &&
        event.mode !== "read" &&
        !isNull(event.assigned);
  return (
    mentions.unreadFiles(pointer.name).length === 0 &&
    !usage.routinesUsing(pointer).some((each) => each.withNested.some(({ events }) => events.some(maySet))) &&
    !isAssignedInMacro(program, pointer.name)
  );
}

/** Whether the later use takes the object with no test, so that a null pointer would serve it no better. */
export function wouldCrashOnNull({ gives }: Accessor, { use }: Exposure): boolean {
  if (!use || eventsTo(use).some(({ context }) => context.conditions.length > 0)) return false;
  const { routine, node } = use.event;
  return gives === "reference" || nodesOf(routine.head.code, "member").some(({ object }) => object === node);
}
