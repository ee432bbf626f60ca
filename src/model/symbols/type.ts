import type { EnumFact } from "../../frontend/facts/facts.js";
import { type ClassSymbol, type Entry, qualifiedName, type Scope } from "./symbols.js";

export type Bindings = ReadonlyMap<string, Type>;

/** A type with every alias resolved. */
export type Type = { const?: boolean; volatile?: boolean } & (
  | { kind: "builtin"; name: string }
  | { kind: "class"; symbol: ClassSymbol; bindings: Bindings }
  | { kind: "enum"; entry: Entry<EnumFact> }
  /** Not defined in the repository. `library/` knows some of these. */
  | { kind: "external"; name: string; args: Type[] }
  | { kind: "pointer"; to: Type }
  | { kind: "reference"; to: Type; rvalue?: boolean }
  | { kind: "array"; to: Type; size?: string }
  | { kind: "function"; returns: Type }
  /** A template parameter with no argument. */
  | { kind: "parameter"; name: string }
  /** A template argument that is not a type. */
  | { kind: "value"; text: string }
  | { kind: "unknown" }
);

export type ClassType = Type & { kind: "class" };

export const UNKNOWN: Type = { kind: "unknown" };
export const builtin = (name: string): Type => ({ kind: "builtin", name });
export const pointerTo = (to: Type): Type => ({ kind: "pointer", to });

export function withoutReference(type: Type): Type {
  return type.kind === "reference" ? type.to : type;
}

/** The type of the innermost elements of an array, or the type itself. */
export function elementOf(type: Type): Type {
  return type.kind === "array" ? elementOf(type.to) : type;
}

export function isConst(type: Type): boolean {
  return Boolean(type.const) || (type.kind === "array" && isConst(type.to));
}

export function unqualified(type: Type): Type {
  if (type.kind === "array") return { ...type, const: false, to: unqualified(type.to) };
  return type.const ? { ...type, const: false } : type;
}

export function isScalar({ kind }: Type): boolean {
  return kind === "builtin" || kind === "enum" || kind === "pointer";
}

export function isClass(type: Type | undefined, symbol: Scope | undefined): boolean {
  return type?.kind === "class" && type.symbol === symbol;
}

export function isBuiltin(type: Type, name: string): boolean {
  return type.kind === "builtin" && type.name === name;
}

export function isIntegral(type: Type): boolean {
  return type.kind === "enum" || (type.kind === "builtin" && !/float|double|void/.test(type.name));
}

/** The types that it is built from. */
export function partsOf(type: Type): Type[] {
  if (type.kind === "class") return [...type.bindings.values()];
  return "args" in type ? type.args : "returns" in type ? [type.returns] : "to" in type ? [type.to] : [];
}

/** Whether the type is fully known: no part of it is unknown or a template parameter. */
export function isConcrete(type: Type): boolean {
  return type.kind !== "unknown" && type.kind !== "parameter" && partsOf(type).every(isConcrete);
}

function spell(
  type: Type,
  nameOfClass: (symbol: ClassSymbol) => string,
  nameOfParameter: (name: string) => string,
): string {
  const inner = (part: Type): string => (part.const ? "const " : "") + spell(part, nameOfClass, nameOfParameter);
  const applied = (name: string, args: Type[]): string =>
    args.length > 0 ? `${name}<${args.map(inner).join(", ")}>` : name;
  switch (type.kind) {
    case "builtin":
      return type.name;
    case "class":
      return applied(nameOfClass(type.symbol), [...type.bindings.values()]);
    case "enum":
      return qualifiedName({ name: type.entry.fact.name, parent: type.entry.scope });
    case "external":
      return applied(type.name, type.args);
    case "pointer":
      return `${inner(type.to)}*`;
    case "reference":
      return inner(type.to) + (type.rvalue ? "&&" : "&");
    case "array":
      return `${inner(type.to)}[]`;
    case "function":
      return `${inner(type.returns)}()`;
    case "parameter":
      return nameOfParameter(type.name);
    case "value":
      return type.text;
    case "unknown":
      return "?";
  }
}

const idOf = ({ id }: ClassSymbol): string => `#${id}`;
const nameInKey = (symbol: ClassSymbol): string => symbol.qualifiedName;

/** Equal for equal types, whatever their own `const`. All template parameters are alike. */
export function typeKey(type: Type): string {
  if (type.kind === "builtin" || (type.kind === "external" && type.args.length === 0)) return type.name;
  return type.kind === "class" && type.bindings.size === 0 ? nameInKey(type.symbol) : spell(type, nameInKey, () => "$");
}

/** For messages. */
export function describeType(type: Type): string {
  return spell(
    type,
    ({ name }) => name,
    (name) => name,
  );
}

export function bindingsKey(bindings: Bindings): string {
  if (bindings.size === 0) return "";
  const keyOf = (type: Type): string => (type.const ? "const " : "") + spell(type, idOf, () => "$");
  return [...bindings].flatMap(([name, type]) => (type.kind === "parameter" ? [] : `${name}=${keyOf(type)}`)).join(";");
}
