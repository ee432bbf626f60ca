import { only, unique } from "../../core/collections.js";
import { mentionOf } from "../../frontend/facts/traits.js";
import { nodesOf } from "../../frontend/facts/walk.js";
import { type Place, samePlace, staticRoot, type Value, type Variable, variableAt } from "../evaluate/event.js";
import type { Routine } from "../evaluate/routine.js";
import type { SourceFile } from "../files/source-file.js";
import { contentOf, isPointerLike, roleOf } from "../library/library-types.js";
import type { LifetimeModel } from "../lifetime/lifetime-model.js";
import { variableDeclarationsNamed, variablesOf } from "../names/static-variables.js";
import { memoized } from "../reuse/memo.js";
import type { ClassSymbol, FunctionSymbol, VariableSymbol } from "../symbols/symbols.js";
import { isBuiltin, isConst, type Type, typeKey, withoutReference } from "../symbols/type.js";
import { withAuto } from "../types/resolver.js";

/** A static member function or a free function that always hands out the one object that a static holds. */
export interface Accessor {
  routine: Routine;
  symbol: FunctionSymbol;
  /** The object's type: a class, or in a template a parameter. */
  type: Type;
  gives: "reference" | "pointer" | "smart-pointer" | "copy";
  /** The static that is the object, or points to it. */
  instance: Variable;
  object: Place;
}

const isObject = ({ kind }: Type): boolean => kind === "class" || kind === "parameter";

/** The type of the object that a variable is, refers to, points to or wraps. */
function heldBy(type: Type): Type {
  const role = roleOf(type);
  if (role === "atomic") return heldBy(contentOf(type));
  return isPointerLike(type) || role === "wrapper" ? contentOf(type) : withoutReference(type);
}

function formOf(returns: Type): Accessor["gives"] {
  if (returns.kind === "reference" || returns.kind === "pointer") return returns.kind;
  return isPointerLike(returns) ? "smart-pointer" : "copy";
}

/** What each `return` denotes or points to, null pointers aside. */
function returnedBy(routine: Routine, gives: Accessor["gives"]): (Place | undefined)[] {
  const values: (Value | undefined)[] =
    gives === "copy"
      ? nodesOf(routine.head.code, "return").flatMap(({ value }) => (value && routine.valueAt(value)) ?? [])
      : routine.behaviour.returns.filter(({ type }) => !isBuiltin(type, "nullptr_t"));
  return values.map((value) => (gives === "reference" || gives === "copy" ? value?.place : value?.target));
}

/** The object of the one static pointer that a function sets. A `return` of a local copy or of `?:` does not show it. */
function filledBy(routine: Routine, type: Type): Place | undefined {
  const filled = routine
    .eventsOf("access")
    .filter((access) => access.mode === "write" && typeKey(heldBy(access.type)) === typeKey(type))
    .flatMap(({ place }) => (staticRoot(place) && variableAt(place)) ?? []);
  const root = only(unique(filled));
  return root && { root, path: ["*"] };
}

function describe(program: LifetimeModel, routine: Routine): Accessor | undefined {
  const { definition, site } = routine.head;
  if (!definition || definition.symbol.hasThis) return undefined;
  const deduced = withAuto(definition.signature.returns) ? routine.result?.type : undefined;
  const returns = program.types.returnOf(definition, site.bindings, deduced);
  const [type, gives] = [heldBy(returns), formOf(returns)];
  if (!isObject(type) || roleOf(returns) === "wrapper") return undefined;
  const returned = returnedBy(routine, gives);
  const object =
    returned.find(staticRoot) ?? (gives === "copy" || returned.length > 1 ? undefined : filledBy(routine, type));
  const instance = staticRoot(object);
  if (!object || !instance || object.path.length > 1 || typeof object.path[0] === "object") return undefined;
  if (returned.length > 1 && !returned.every((place) => samePlace(place, object))) return undefined;
  if (!isObject(heldBy(program.types.ofVariable(instance)))) return undefined;
  return { routine, symbol: definition.symbol, type, gives, instance, object };
}

const described = memoized(describe);

export function asAccessor(program: LifetimeModel, routine: Routine | undefined): Accessor | undefined {
  return routine && described(program, routine);
}

function mayHoldInstance({ types }: LifetimeModel, variable: VariableSymbol): boolean {
  const type = types.ofVariable(variable);
  const isConstant = isConst(type) && variable.parent.kind !== "class";
  return variable.storage === "static" && !isConstant && isObject(heldBy(type));
}

/** The accessors that hand out what one static holds. */
export const accessorsOf = memoized((program: LifetimeModel, instance: Variable): Accessor[] => {
  if (instance.kind === "variable" && !mayHoldInstance(program, instance)) return [];
  return program.usage
    .routinesUsing(instance)
    .flatMap((routine) => asAccessor(program, routine) ?? [])
    .filter((accessor) => accessor.instance === instance);
});

/** The accessors of a file's statics, and those of its functions that have a static. Those of templates have no arguments. */
export const accessorsIn = memoized((program: LifetimeModel, file: SourceFile): Accessor[] =>
  unique([
    ...program.usage.routinesWith("static-local", file).flatMap((routine) => asAccessor(program, routine) ?? []),
    ...variablesOf(program, file).flatMap((variable) => accessorsOf(program, variable)),
  ]),
);

/** The accessors among the functions that a class declares, its friends included. */
export function accessorsDeclaredBy(program: LifetimeModel, owner: ClassSymbol): Accessor[] {
  const { classes, routines, usage } = program;
  const namesHolder = (word: string): boolean =>
    variableDeclarationsNamed(program, word).some(({ symbol }) => mayHoldInstance(program, symbol));
  const mayBeOne = (routine: Routine): boolean =>
    usage.mentions(routine, mentionOf("static-local")) || usage.wordsOf(routine).some(namesHolder);
  return classes
    .functionsOf(owner)
    .filter((each) => each.has("static") || each.has("friend"))
    .flatMap(({ symbol }) => symbol.definitions)
    .map((definition) => routines.ofFunction(definition))
    .filter(mayBeOne)
    .flatMap((routine) => asAccessor(program, routine) ?? []);
}
