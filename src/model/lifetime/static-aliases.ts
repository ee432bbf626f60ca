/** Sees through the references and pointers that a static keeps from its initialization. */
import { extend, type Place, pointee, staticRoot, type Step, type Value, type Variable } from "../evaluate/event.js";
import type { Routine } from "../evaluate/routine.js";
import { translate } from "../evaluate/translation.js";
import { memoized } from "../reuse/memo.js";
import { type Activation, reach } from "../summaries/reach.js";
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
  { bound }: Pick<Activation, "bound">,
): Alias[] {
  const { kind } = types.ofVariable(holder);
  if (!at || !value || (kind !== "reference" && kind !== "pointer")) return [];
  const place = translate(kind === "reference" ? value.place : pointee(value), bound);
  if (!place || !staticRoot(place) || place.path.includes("*")) return [];
  return [{ path: kind === "reference" ? at.path : [...at.path, "*"], place, holder }];
}

function aliasesSetBy(program: LifetimeModel, activation: Activation, root: Variable): Alias[] {
  const { routine, bound } = activation;
  const { definition, thisType, variable } = routine.head;
  const object = bound.get("this")?.place;
  if (object?.root !== root || !thisType) return [];
  if (routine.kind === "member-initializer" && variable?.kind === "variable")
    return aliasOf(program, variable, extend(object, variable), routine.result, activation);
  const fields = program.classes.fieldsOf(thisType.symbol);
  return (definition?.body?.initializers ?? []).flatMap(({ target, args: [argument] }) => {
    const field = fields.find(({ name }) => name === target.name);
    return field && argument
      ? aliasOf(program, field, extend(object, field), routine.valueAt(argument), activation)
      : [];
  });
}

const aliasesOf = memoized((program: LifetimeModel, root: Variable): Alias[] => {
  const [definition, other] = root.kind === "variable" ? root.definitions : [];
  const initializer: Routine | undefined =
    root.kind === "local"
      ? root.initializer
      : definition && !other
        ? program.routines.ofInitializer(definition)
        : undefined;
  if (!initializer) return [];
  const activations = new Set([...reach(program, initializer)].map(({ activation }) => activation));
  const isPointer = root.kind === "variable" && program.types.ofVariable(root).kind === "pointer";
  const aliases = isPointer
    ? aliasOf(program, root, { root, path: [] }, initializer.result, { bound: new Map() })
    : [...activations].flatMap((activation) => aliasesSetBy(program, activation, root));
  return aliases.filter(({ path, holder }) => path.at(-1) !== "*" || !isRepointed(program, holder));
});

const isRepointed = ({ usage }: LifetimeModel, pointer: VariableSymbol): boolean =>
  usage.routinesAssigning(pointer.name, usage.canSee(pointer)).length > 0;

/** The place in another static that a place really is, or else the place itself. */
export function throughAliases(program: LifetimeModel, place: Place | undefined): Place | undefined {
  const root = staticRoot(place);
  const isIndirect = (step: Step): boolean =>
    typeof step === "string" ? step === "*" : program.types.ofVariable(step).kind === "reference";
  if (!root || !place?.path.some(isIndirect)) return place;
  const alias = aliasesOf(program, root).find(({ path }) => path.every((step, index) => step === place.path[index]));
  return alias ? extend(alias.place, ...place.path.slice(alias.path.length)) : place;
}
