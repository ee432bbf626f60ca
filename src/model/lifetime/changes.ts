import { nodesOf } from "../../frontend/facts/walk.js";
import type { EventOf, Variable } from "../evaluate/event.js";
import { lockOperationsOf } from "../evaluate/locks.js";
import type { Routine } from "../evaluate/routine.js";
import { roleOf } from "../library/library-types.js";
import { effects } from "../summaries/effects.js";
import type { Effect } from "../summaries/witness.js";
import { indexingOf } from "../usage/surroundings.js";
import { initialArgumentsOf } from "../usage/variables.js";
import type { LifetimeModel } from "./lifetime-model.js";

/** Whether what a pointer points to was made for this variable, and so is part of its state. */
function ownsTarget(program: LifetimeModel, variable: Variable): boolean {
  return (
    roleOf(program.types.ofVariable(variable)) === "smart-pointer" ||
    nodesOf(initialArgumentsOf(variable), "new").length > 0
  );
}

/** `table[key]` may insert, but is mostly a lookup. What is then done to the element is an access of its own. */
const isLookup = (event: EventOf<"access">): boolean => roleOf(event.type) === "map" && indexingOf(event) !== undefined;

export const isChange = (event: EventOf<"access">): boolean => event.mode === "write" && !isLookup(event);

/** The routines that name a variable, and those that get it from an accessor. */
export function holdersOf(program: LifetimeModel, variable: Variable): Set<Routine> {
  const holders = new Set(program.usage.routinesUsing(variable));
  for (const { head, behaviour } of holders) {
    const handsItOut = behaviour.returns.some(({ place, target }) => (place ?? target)?.root === variable);
    if (!handsItOut || !head.definition) continue;
    for (const { routine } of program.usage.callsOf(head.definition.symbol)) holders.add(routine.outermost);
  }
  return holders;
}

const changes = effects<LifetimeModel>({
  select: (event) =>
    event.kind === "access" ? isChange(event) : event.kind === "call" && lockOperationsOf(event).length > 0,
  placeOf: (event) =>
    event.kind === "access" ? event.place : event.kind === "call" ? lockOperationsOf(event)[0]?.mutex : undefined,
  // Past its first step, all that matters of a path is whether it goes through a pointer.
  trim: ({ root, path }) => ({ root, path: [...path.slice(0, 1), ...(path.includes("*", 1) ? ["*" as const] : [])] }),
  follows: ({ timing }) => timing === "now",
});

/** A change to a variable after its initialization, also through member functions and references. Locking it is one. */
export function firstChangeOf(program: LifetimeModel, variable: Variable): Effect | undefined {
  const throughPointers = ownsTarget(program, variable);
  for (const holder of holdersOf(program, variable)) {
    for (const start of holder.withNested.filter(({ head }) => head.variable !== variable)) {
      const change = changes(program)
        .of(start, variable)
        .find(({ place }) => throughPointers || !place?.path.includes("*"));
      if (change) return change;
    }
  }
  return undefined;
}
