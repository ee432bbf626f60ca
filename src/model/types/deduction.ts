import { libraryTraits } from "../library/library-types.js";
import { isConst, partsOf, type Type, typeKey, unqualified } from "../symbols/type.js";

/** Undefined when what we know of the types does not tell. */
export type Answer = boolean | undefined;

/** The template parameters that are being deduced, with what is known of each so far. */
export type Deduced = Map<string, Type | undefined>;

export const toDeduce = (names: readonly string[] = []): Deduced => new Map(names.map((name) => [name, undefined]));

/** It may be any type: a name from outside that no table describes may be an alias. */
export function isOpaque(type: Type): boolean {
  return type.kind === "unknown" || type.kind === "parameter" || (type.kind === "external" && !libraryTraits(type));
}

/** Arguments that one list lacks are taken for defaults. */
export function matchAll(patterns: Type[], actuals: Type[], deduced?: Deduced): Answer {
  const answers = actuals.map((actual, index) => !patterns[index] || match(patterns[index], actual, deduced));
  return answers.includes(false) ? false : answers.includes(undefined) ? undefined : true;
}

/** Whether `actual` is the type `pattern`, for some value of the parameters in `deduced`, which this fills in. */
export function match(pattern: Type, actual: Type, deduced?: Deduced): Answer {
  if (pattern.kind === "parameter" && deduced?.has(pattern.name) && actual.kind !== "unknown") {
    if (pattern.const && !isConst(actual)) return isOpaque(actual) ? undefined : false;
    const [earlier, found] = [deduced.get(pattern.name), pattern.const ? unqualified(actual) : actual];
    if (!earlier) deduced.set(pattern.name, found);
    return !earlier || match(earlier, found);
  }
  const isNamesake = nameOf(pattern) === nameOf(actual);
  if (actual.kind === "unknown" || (!isNamesake && (isOpaque(pattern) || isOpaque(actual)))) return undefined;
  if (pattern.kind === "value" && !isNamesake)
    return /^(\d+,\d+|true,false|false,true)$/.test([pattern, actual].map(nameOf).join()) ? false : undefined;
  if (!isNamesake || pattern.kind !== actual.kind || isConst(pattern) !== isConst(actual)) return false;
  const isSpecial = (type: Type): boolean => type.kind === "class" && Boolean(type.symbol.entry.fact.args);
  if ("symbol" in pattern && "symbol" in actual && pattern.symbol !== actual.symbol)
    return isSpecial(pattern) && isSpecial(actual) ? false : undefined;
  // The parameters of a function type are not kept.
  return matchAll(partsOf(pattern), partsOf(actual), deduced) && (pattern.kind !== "function" || undefined);
}

function nameOf(type: Type): string {
  if (type.kind === "enum") return typeKey(type);
  if (type.kind === "class") return type.symbol.qualifiedName;
  return "name" in type ? type.name : "text" in type ? type.text : type.kind;
}
