/** Sees through the references and pointers that a static keeps from its initialization. */
import {
  type EventOf,
  extend,
  type Place,
  pointee,
  staticRoot,
  type Step,
  type Value,
  type Variable,
} from "../evaluate/event.js";
import { bindingsOfCall, translate } from "../evaluate/translation.js";
import { memoized } from "../reuse/memo.js";
import { isRepointed } from "../summaries/dynamic-type.js";
import { effects } from "../summaries/effects.js";
import { initializerOf } from "../summaries/first-values.js";
import { type Effect, inOuterTerms } from "../summaries/witness.js";
import type { VariableSymbol } from "../symbols/symbols.js";
import type { LifetimeModel } from "./lifetime-model.js";

/** The way from a static to what one of its references or pointers leads to, and the place that this is. */
interface Alias {
  path: readonly Step[];
  place: Place;
  holder: VariableSymbol;
}

function aliasOf(
  { types }: LifetimeModel,
  holder: VariableSymbol,
  at: Place | undefined,
  value: Value | undefined,
  outward = (place: Place | undefined): Place | undefined => place,
): Alias[] {
  const { kind } = types.ofVariable(holder);
  if (!at || !value || (kind !== "reference" && kind !== "pointer")) return [];
  const place = outward(kind === "reference" ? value.place : pointee(value));
  if (!place || !staticRoot(place) || place.path.includes("*")) return [];
  return [{ path: kind === "reference" ? at.path : [...at.path, "*"], place, holder }];
}

/** The calls that build an object or one of its parts. */
const constructions = effects<LifetimeModel, EventOf<"call">>({
  select: (event) =>
    event.kind === "call" && /^(constructor|member-initializer)$/.test(event.callee?.kind ?? "") && event,
  placeOf: (event) => (event.kind === "call" ? event.receiver?.place : undefined),
  trim: (place) => (place.path.includes("*") ? undefined : place),
});

function aliasesSetBy(program: LifetimeModel, made: Effect<EventOf<"call">>): Alias[] {
  const { event: call, place: object } = made;
  const routine = call.callee;
  if (!routine?.head.thisType) return [];
  const { definition, thisType, variable } = routine.head;
  const outward = (place: Place | undefined): Place | undefined =>
    inOuterTerms(made, translate(place, bindingsOfCall(call)));
  if (variable?.kind === "variable")
    return aliasOf(program, variable, extend(object, variable), routine.result, outward);
  const fields = program.classes.fieldsOf(thisType.symbol);
  return (definition?.body?.initializers ?? []).flatMap(({ target, args: [argument] }) => {
    const field = fields.find(({ name }) => name === target.name);
    return field && argument ? aliasOf(program, field, extend(object, field), routine.valueAt(argument), outward) : [];
  });
}

const aliasesOf = memoized((program: LifetimeModel, root: Variable): Alias[] => {
  const initializer = initializerOf(program, root, false);
  if (!initializer) return [];
  const isPointer = root.kind === "variable" && program.types.ofVariable(root).kind === "pointer";
  const aliases = isPointer
    ? aliasOf(program, root, { root, path: [] }, initializer.result)
    : constructions(program)
        .of(initializer, root)
        .flatMap((made) => aliasesSetBy(program, made));
  return aliases.filter(({ path, holder }) => path.at(-1) !== "*" || !isRepointed(program, holder));
});

/** The place in another static that a place really is, or else the place itself. */
export function throughAliases(program: LifetimeModel, place: Place | undefined): Place | undefined {
  const root = staticRoot(place);
  const isIndirect = (step: Step): boolean =>
    typeof step === "string" ? step === "*" : program.types.ofVariable(step).kind === "reference";
  if (!root || !place?.path.some(isIndirect)) return place;
  const alias = aliasesOf(program, root).find(({ path }) => path.every((step, index) => step === place.path[index]));
  return alias ? extend(alias.place, ...place.path.slice(alias.path.length)) : place;
}
