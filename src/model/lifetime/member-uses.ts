/** Which members a constructor's initializers use. */
import type { MemberInitializer } from "../../frontend/facts/code.js";
import { contains } from "../../frontend/facts/walk.js";
import type { Event, EventOf } from "../evaluate/event.js";
import type { Routine } from "../evaluate/routine.js";
import { effects } from "../summaries/effects.js";
import { type Effect, happensAtOnce } from "../summaries/witness.js";
import type { ClassSymbol, VariableSymbol } from "../symbols/symbols.js";
import { isClass } from "../symbols/type.js";
import type { LifetimeModel } from "./lifetime-model.js";

export interface MemberUse extends Effect<EventOf<"access">> {
  /** The field being initialized. Absent for a base, and for a delegation. */
  user?: VariableSymbol;
  /** Absent for a default member initializer. */
  initializer?: MemberInitializer;
  used: VariableSymbol;
}

/** Those with a definition, or else the implicit one. */
export function constructorRoutines({ classes, routines, types }: LifetimeModel, symbol: ClassSymbol): Routine[] {
  const declared = classes.constructorsOf(symbol);
  if (declared.length === 0) return [routines.ofImplicitConstructor(types.ofClass(symbol))];
  return declared
    .filter((each) => !each.first.is("delete") && !(classes.transferOf(each) && each.definitions[0]?.is("default")))
    .flatMap(({ definitions }) => definitions.map((definition) => routines.ofFunction(definition)));
}

export const initializersOf = ({ head }: Routine): MemberInitializer[] => head.definition?.body?.initializers ?? [];

const isDelegation = ({ constructs, routine }: EventOf<"call">): boolean =>
  routine.kind === "constructor" && isClass(constructs, routine.head.thisType?.symbol);

const accesses = effects<LifetimeModel, EventOf<"access">>({
  select: (event) => event.kind === "access" && event,
  // The first member on the way is the one that has to be alive.
  trim: ({ root, path }) => ({ root, path: path.slice(0, path[0] === "*" ? 2 : 1) }),
  follows: (call) => happensAtOnce(call) && !isDelegation(call),
  stopsAt: ({ passes }) => passes === false,
});

/** Every access to one of `fields` that a constructor leads to before its body starts, nearest first. */
export function memberUses(program: LifetimeModel, constructor: Routine, fields: VariableSymbol[]): MemberUse[] {
  // Initializers that one macro wrote share a span, so none of them can be told from the others.
  const written = initializersOf(constructor).filter(({ inMacro }) => !inMacro);
  const usesBehind = (first: Event): MemberUse[] => {
    const initializer = written.find((each) => contains(each, first.node));
    const user =
      fields.find((field) => first.kind === "call" && first.callee?.head.variable === field) ??
      fields.find(({ name }) => name === initializer?.target.name);
    if (!initializer && !user) return [];
    return accesses(program)
      .behind([first], constructor)
      .flatMap((use) => {
        const { routine } = use.event;
        const used = fields.find((field) => field === use.place?.path[0]);
        // What a member's own constructor does to that member is its initialization.
        const isOwnConstruction = used === user && routine !== constructor && routine.head.variable !== user;
        return used && !isOwnConstruction ? [{ ...use, user, initializer, used }] : [];
      });
  };
  return constructor.events.flatMap(usesBehind).sort((first, second) => first.distance - second.distance);
}
