/** Objects that were defined `const`, and the writes that reach them. */
import { nodesOf } from "../../../frontend/facts/walk.js";
import { contentOf } from "../../../model/library/library-types.js";
import type { Program } from "../../../model/program.js";
import { isConst, type Type, UNKNOWN } from "../../../model/symbols/type.js";
import { type Event, type Place, samePlace, type Value, type Variable } from "../../../model/evaluate/event.js";
import type { Routine } from "../../../model/evaluate/routine.js";
import { effects } from "../../../model/summaries/effects.js";
import type { Effect } from "../../../model/summaries/witness.js";

/** The variable or field, defined `const`, that a place is a part of. A `mutable` member is no such part. */
export function constantAround({ types }: Program, { root, path }: Place): Variable | undefined {
  let constant: Variable | undefined;
  let type: Type = UNKNOWN;
  for (const step of root === "this" ? path : [root, ...path]) {
    if (typeof step === "string") {
      const isInPlace = type.kind === "array" || (type.kind === "external" && type.name === "std::array");
      if (step === "*" || !isInPlace) constant = undefined;
      type = contentOf(type);
      continue;
    }
    type = types.ofVariable(step);
    if (type.kind === "reference" || (step.kind === "variable" && step.first.has("mutable"))) constant = undefined;
    else if (isConst(type)) constant ??= step;
  }
  return constant;
}

/** The same, as a routine sees it. An object is not const while its constructor or destructor runs. */
export function constantIn(program: Program, { kind }: Routine, place: Place | undefined): Variable | undefined {
  const isUnderConstruction = place?.root === "this" && (kind === "constructor" || kind === "destructor");
  return place && !isUnderConstruction ? constantAround(program, place) : undefined;
}

const isWithin = (place: Place | undefined, { root, path }: Place): boolean =>
  place !== undefined && samePlace({ root: place.root, path: place.path.slice(0, path.length) }, { root, path });

/** Code that compares addresses may be keeping the constant out. */
function isGuardedByAddress({ context }: Event): boolean {
  return nodesOf([...context.conditions], "unary").some(({ op }) => op === "&");
}

const writes = effects<Program>({
  // Through a type that is still const nothing can be written, whatever a library call's name suggests.
  select: (event) =>
    event.kind === "access" && event.mode === "write" && !isConst(event.type) && !isGuardedByAddress(event),
  // A function that is handed no object cannot be handed the constant.
  follows: ({ timing, receiver, args }, callee) =>
    timing === "now" &&
    callee.kind === "function" &&
    [receiver, ...args].some((value) => value?.place ?? value?.target),
  stopsAt: ({ passes }) => passes === false,
});

/** The writes to any part of an object by some events of one routine, or by the functions that they hand it to. */
export function writesTo(program: Program, events: Event[], object: Place): Effect[] {
  const holdsIt = (value: Value | undefined): boolean =>
    value?.place?.root === object.root || value?.target?.root === object.root;
  const chosen = events.filter((event) => event.kind !== "call" || [event.receiver, ...event.args].some(holdsIt));
  const subject = object.root === "this" ? chosen[0]?.routine.outermost : object.root;
  return writes(program)
    .behind(chosen, subject)
    .filter(({ place }) => isWithin(place, object));
}
