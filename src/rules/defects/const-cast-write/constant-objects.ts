/** Objects that were defined `const`, and the writes that reach them. */
import { nodesOf } from "../../../frontend/facts/walk.js";
import { contentOf } from "../../../model/library/library-types.js";
import type { Program } from "../../../model/program.js";
import { isConst, type Type, UNKNOWN } from "../../../model/symbols/type.js";
import { type Event, type Place, samePlace, type Variable } from "../../../model/evaluate/event.js";
import { bindingsOfCall, translate } from "../../../model/evaluate/translation.js";

const DEEPEST_CALL = 3;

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

const isWithin = (place: Place | undefined, { root, path }: Place): boolean =>
  place !== undefined && samePlace({ root: place.root, path: place.path.slice(0, path.length) }, { root, path });

/** Code that compares addresses may be keeping the constant out. */
function isGuardedByAddress({ context }: Event): boolean {
  return nodesOf([...context.conditions], "unary").some(({ op }) => op === "&");
}

export interface ConstantWrite {
  constant: Variable;
  /** The calls that lead to it, and then the write. */
  chain: Event[];
}

/** The first write to a constant part of `object` among some events, or in the functions that they hand it to. */
export function firstWrite(
  program: Program,
  events: Event[],
  object: Place,
  outward = (place: Place | undefined): Place | undefined => place,
  depth = 0,
): ConstantWrite | undefined {
  for (const event of events) {
    if (event.kind === "access" && event.mode === "write") {
      const place = outward(event.place);
      const constant = place && isWithin(place, object) ? constantAround(program, place) : undefined;
      // Through a type that is still const nothing can be written, whatever a library call's name suggests.
      if (constant && !isConst(event.type) && !isGuardedByAddress(event)) return { constant, chain: [event] };
    }
    if (event.kind !== "call" || event.callee?.kind !== "function" || depth >= DEEPEST_CALL) continue;
    const given = [event.receiver?.place, ...event.args.flatMap(({ place, target }) => [place, target])];
    if (!given.some((place) => isWithin(outward(place), object))) continue;
    const bound = bindingsOfCall(event);
    const inner = firstWrite(
      program,
      event.callee.events,
      object,
      (place) => outward(translate(place, bound)),
      depth + 1,
    );
    if (inner) return { ...inner, chain: [event, ...inner.chain] };
  }
  return undefined;
}
