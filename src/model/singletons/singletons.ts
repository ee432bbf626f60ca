import { unique } from "../../core/collections.js";
import { mentionOf } from "../../frontend/facts/traits.js";
import type { SourceFile } from "../files/source-file.js";
import { contentOf, isPointerLike } from "../library/library-types.js";
import type { LifetimeModel } from "../lifetime/lifetime-model.js";
import { memoized } from "../reuse/memo.js";
import type { ClassSymbol, FunctionSymbol } from "../symbols/symbols.js";
import { type ClassType, elementOf, isClass, type Type } from "../symbols/type.js";
import { type Accessor, accessorsDeclaredBy, accessorsIn, asAccessor } from "./accessors.js";
import { mayOfferValue } from "../guesses/intent-names.js";

/** A class with a static accessor, its own, a friend or a CRTP base's, for its one instance. */
export interface Singleton {
  type: ClassType;
  accessor: Accessor;
  /** No client can make another: no constructor is public, those that copy or move aside. */
  isSole: boolean;
}

/** The public constructors that make a new object, rather than copy or move one. */
export function publicConstructorsOf({ classes }: LifetimeModel, symbol: ClassSymbol): FunctionSymbol[] {
  return classes
    .constructorsOf(symbol)
    .filter((each) => each.first.fact.access === "public" && !each.first.is("delete") && !classes.transferOf(each));
}

/** Whether the class offers other objects of itself: named constants, or a function that makes them. */
function hasOtherObjects(program: LifetimeModel, symbol: ClassSymbol, accessor: Accessor): boolean {
  const { entities, types, routines, usage } = program;
  const { instance } = accessor;
  const isOwn = (type: Type): boolean => isClass(type, symbol);
  return symbol.members.some((entry) => {
    const variable = entities.variableOf(entry)?.symbol;
    if (variable)
      return variable.storage === "static" && variable !== instance && isOwn(elementOf(types.ofVariable(variable)));
    const method = entities.functionOf(entry);
    if (!method || method.symbol.name === "operator=") return false;
    const returns = types.returnOf(method);
    const isHandle = isPointerLike(returns) || returns.kind === "reference";
    const made = returns.kind === "reference" ? returns.to : contentOf(returns);
    if (!isOwn(returns) && !(isHandle && isOwn(made) && !method.symbol.hasThis)) return false;
    const routine = routines.ofSymbol(method.symbol, undefined, entry.file);
    if (!routine) return mayOfferValue(method.symbol.name);
    // A function may hand out the same object in ways that do not show it to be an accessor.
    const forwards = usage.mentions(routine, accessor.symbol.name) && routine.eventsOf("new").length === 0;
    const passesItOn = isHandle && (usage.mentions(routine, instance.name) || forwards);
    return (asAccessor(program, routine)?.instance ?? (passesItOn && instance)) !== instance;
  });
}

/** The accessors for a class: its own, its friends, and those of a template that it names itself to. */
function accessorsFor(program: LifetimeModel, symbol: ClassSymbol): Accessor[] {
  const { classes, types, routines } = program;
  const inherited = classes
    .lineageOf(types.ofClass(symbol))
    .slice(1)
    .filter(({ bindings }) => bindings.size > 0)
    .flatMap((base) =>
      accessorsDeclaredBy(program, base.symbol).flatMap(({ type, symbol: { parent }, routine: { head } }) => {
        const isOpen = type.kind === "parameter" && parent === base.symbol;
        return (
          (isOpen && head.definition && asAccessor(program, routines.ofFunction(head.definition, base.bindings))) || []
        );
      }),
    );
  return [...accessorsDeclaredBy(program, symbol), ...inherited].filter(({ type }) => isClass(type, symbol));
}

export const singletonOf = memoized((program: LifetimeModel, symbol: ClassSymbol): Singleton | undefined => {
  const accessors = accessorsFor(program, symbol);
  // Prefer the accessor that declares the static to one that only forwards to it.
  const accessor =
    accessors.find(({ routine }) => program.usage.mentions(routine, mentionOf("static-local"))) ?? accessors[0];
  if (accessor?.type.kind !== "class" || accessors.some(({ instance }) => instance !== accessor.instance))
    return undefined;
  if (hasOtherObjects(program, symbol, accessor)) return undefined;
  const isSole =
    program.classes.constructorsOf(symbol).length > 0 && publicConstructorsOf(program, symbol).length === 0;
  return { type: accessor.type, accessor, isSole };
});

/** The singletons that the accessors of a file hand out. */
export function singletonsIn(program: LifetimeModel, file: SourceFile): Singleton[] {
  const served = accessorsIn(program, file).flatMap(({ type, symbol: { parent } }) => {
    if (type.kind === "class") return type.symbol;
    return parent.kind === "class" ? program.classes.descendantsOf(parent) : [];
  });
  return unique(served).flatMap((symbol) => singletonOf(program, symbol) ?? []);
}
