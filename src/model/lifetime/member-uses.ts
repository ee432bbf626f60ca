/** Which members a constructor's initializers use. */
import { copyWith } from "../../core/collections.js";
import type { MemberInitializer, Node } from "../../frontend/facts/code.js";
import { contains } from "../../frontend/facts/walk.js";
import type { Event, EventOf } from "../evaluate/event.js";
import type { Routine } from "../evaluate/routine.js";
import { type Activation, eventsTo, happensAtOnce, reach, type Reached } from "../summaries/reach.js";
import type { ClassSymbol, VariableSymbol } from "../symbols/symbols.js";
import type { LifetimeModel } from "./lifetime-model.js";

export interface MemberUse extends Reached<EventOf<"access">> {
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

/** Every access to one of `fields` that a constructor leads to before its body starts. */
export function memberUses(program: LifetimeModel, constructor: Routine, fields: VariableSymbol[]): MemberUse[] {
  // Initializers that one macro wrote share a span, so none of them can be told from the others.
  const written = initializersOf(constructor).filter(({ inMacro }) => !inMacro);
  const around = (node: Node): MemberInitializer | undefined => written.find((each) => contains(each, node));
  const defaulted = (event: Event): VariableSymbol | undefined =>
    fields.find((field) => event.kind === "call" && event.callee?.head.variable === field);
  const isDelegation = ({ constructs }: EventOf<"call">): boolean =>
    constructs?.kind === "class" && constructs.symbol === constructor.head.thisType?.symbol;
  const follows = (call: EventOf<"call">, { caller }: Activation): boolean =>
    happensAtOnce(call) && !isDelegation(call) && Boolean(caller ?? around(call.node) ?? defaulted(call));

  return [...reach(program, constructor, { follows })].flatMap((reached): MemberUse[] => {
    const { event, place } = reached;
    const used = place?.root === "this" ? fields.find((field) => field === place.path[0]) : undefined;
    if (!used || event.kind !== "access") return [];
    const [first = event] = eventsTo(reached);
    const initializer = around(first.node);
    const user = defaulted(first) ?? fields.find(({ name }) => name === initializer?.target.name);
    // What a member's own constructor does to that member is its initialization.
    const isOwnConstruction = used === user && event.routine !== constructor && event.routine.head.variable !== user;
    return (initializer ?? user) && !isOwnConstruction ? [copyWith(reached, { event, user, initializer, used })] : [];
  });
}
