import { nodesOf } from "../../frontend/facts/walk.js";
import type { EventOf, Place, Value, Variable } from "../evaluate/event.js";
import { lockOperationsOf } from "../evaluate/locks.js";
import type { Routine } from "../evaluate/routine.js";
import { roleOf } from "../library/library-types.js";
import { type Activation, reach, type Reached } from "../summaries/reach.js";
import type { LifetimeModel } from "./lifetime-model.js";

/** Whether what a pointer points to was made for this variable, and so is part of its state. */
function ownsTarget(program: LifetimeModel, variable: Variable): boolean {
  const isLocal = variable.kind === "local";
  const initializer = isLocal ? variable.variable?.initializer : variable.first.initializer;
  const type = isLocal ? variable.type : program.types.ofVariable(variable);
  return roleOf(type) === "smart-pointer" || nodesOf(initializer?.args ?? [], "new").length > 0;
}

/** `table[key]` may insert, but is mostly a lookup. What is then done to the element is an access of its own. */
function isLookup({ type, node, routine }: EventOf<"access">): boolean {
  return roleOf(type) === "map" && nodesOf(routine.outermost.head.code, "index").some(({ object }) => object === node);
}

/** The routines that name a variable, and those that get it from an accessor. */
function holdersOf(program: LifetimeModel, variable: Variable): Set<Routine> {
  const holders = new Set(program.usage.routinesUsing(variable));
  for (const { head, behaviour } of holders) {
    const handsItOut = behaviour.returns.some(({ place, target }) => (place ?? target)?.root === variable);
    if (!handsItOut || !head.definition) continue;
    for (const { routine } of program.usage.callsOf(head.definition.symbol)) holders.add(routine.outermost);
  }
  return holders;
}

/** A change to a variable after its initialization, also through member functions and references. Locking it is one. */
export function firstChangeOf(program: LifetimeModel, variable: Variable): Reached | undefined {
  const throughPointers = ownsTarget(program, variable);
  const isPart = (place: Place | undefined): boolean =>
    place?.root === variable && (throughPointers || !place.path.includes("*"));
  const holdsIt = (value: Omit<Value, "type"> | undefined): boolean =>
    value?.place?.root === variable || value?.target?.root === variable;
  const follows = (call: EventOf<"call">, { bound }: Activation): boolean =>
    call.timing === "now" && [call.receiver, ...call.args, ...bound.values()].some(holdsIt);
  for (const holder of holdersOf(program, variable)) {
    for (const start of holder.withNested.filter(({ head }) => head.variable !== variable)) {
      for (const reached of reach(program, start, { follows })) {
        const { event, place } = reached;
        if (event.kind === "access" && event.mode === "write" && isPart(place) && !isLookup(event)) return reached;
        if (event.kind === "call" && lockOperationsOf(event).some(({ mutex }) => isPart(mutex))) return reached;
      }
    }
  }
  return undefined;
}
