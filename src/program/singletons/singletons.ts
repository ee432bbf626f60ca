import { groupBy, remembered, unique } from "../../core/collections.js";
import { contentOf, isPointerLike } from "../library/types.js";
import { isEntry } from "../names/scope-tree.js";
import type { ClassSymbol, Entry, FunctionSymbol } from "../names/symbols.js";
import type { Program } from "../program.js";
import { type ClassType, elementOf, type Type } from "../types/type.js";
import { type Accessor, accessorsIn, asAccessor } from "./accessors.js";

/** A class with a static accessor, its own, a friend or a CRTP base's, for its one instance. */
export interface Singleton {
  type: ClassType;
  accessor: Accessor;
  /** No client can make another: no constructor is public, those that copy or move aside. */
  isSole: boolean;
}

/** Names that promise the one object, where `defaults()` or `empty()` offers a value. */
export const promisesInstance = (name: string): boolean => /instance|singleton|^(the|inst|self)$/i.test(name);

export function hasPublicConstructor({ classes }: Program, symbol: ClassSymbol): boolean {
  const constructors = classes.constructorsOf(symbol);
  const isOpen = (each: FunctionSymbol): boolean =>
    each.first.fact.access === "public" && !each.first.is("delete") && !classes.transferOf(each);
  return constructors.length === 0 || constructors.some(isOpen);
}

/** Whether the class offers other objects of itself: named constants, or a function that makes them. */
function hasOtherObjects(program: Program, symbol: ClassSymbol, { instance }: Accessor): boolean {
  const { entities, types, routines } = program;
  const isOwn = (type: Type): boolean => type.kind === "class" && type.symbol === symbol;
  return symbol.members.some((entry) => {
    if (isEntry(entry, "variable")) {
      const variable = entities.variableOf(entry)?.symbol;
      return variable?.storage === "static" && variable !== instance && isOwn(elementOf(types.ofVariable(variable)));
    }
    const method = isEntry(entry, "function") ? entities.functionOf(entry) : undefined;
    if (!method || method.symbol.name === "operator=") return false;
    const returns = types.returnOf(method);
    const isHandle = isPointerLike(returns) || returns.kind === "reference";
    const made = returns.kind === "reference" ? returns.to : contentOf(returns);
    if (!isOwn(returns) && !(isHandle && isOwn(made) && !method.symbol.hasThis)) return false;
    const routine = routines.ofSymbol(method.symbol, undefined, entry.file);
    return asAccessor(program, routine)?.instance !== instance && !promisesInstance(method.symbol.name);
  });
}

/** The accessor as each class that it serves has it: its own class, or those that name themselves to its template. */
function instancesOf(program: Program, accessor: Accessor): { type: ClassType; accessor: Accessor }[] {
  const { classes, types, routines } = program;
  const { parent } = accessor.symbol;
  const { definition } = accessor.routine.head;
  const { type } = accessor;
  if (type.kind === "class") {
    const befriends = ({ fact }: Entry): boolean =>
      fact.kind === "function" && fact.name === accessor.symbol.name && fact.specifiers.includes("friend");
    return type.symbol === parent || type.symbol.members.some(befriends) ? [{ type, accessor }] : [];
  }
  if (parent.kind !== "class" || !definition) return [];
  return classes.descendantsOf(parent).flatMap((symbol) => {
    const base = classes.lineageOf(types.ofClass(symbol)).find((each) => each.symbol === parent);
    const bound = base && asAccessor(program, routines.ofFunction(definition, base.bindings));
    return bound?.type.kind === "class" && bound.type.symbol === symbol ? [{ type: bound.type, accessor: bound }] : [];
  });
}

const found = new WeakMap<Program, Map<ClassSymbol, Singleton>>();

export function singletonsIn(program: Program): ReadonlyMap<ClassSymbol, Singleton> {
  return remembered(found, program, () => {
    const candidates = accessorsIn(program).flatMap((accessor) => instancesOf(program, accessor));
    const singletons = new Map<ClassSymbol, Singleton>();
    for (const [symbol, group] of groupBy(candidates, ({ type }) => type.symbol)) {
      const [first] = group;
      if (!first || unique(group.map(({ accessor }) => accessor.instance)).length > 1) continue;
      if (hasOtherObjects(program, symbol, first.accessor)) continue;
      singletons.set(symbol, { ...first, isSole: !hasPublicConstructor(program, symbol) });
    }
    return singletons;
  });
}
