import { copyWith, only } from "../../core/collections.js";
import type { ExpressionOf } from "../../frontend/facts/code.js";
import { libraryTraits, roleOf } from "../library/library-types.js";
import type { Found } from "../names/lookup.js";
import type { VariableSymbol } from "../symbols/symbols.js";
import { type Bindings, builtin, isConst, type Type, UNKNOWN, withoutReference } from "../symbols/type.js";
import { elementIn } from "../types/outside-types.js";
import { withAuto } from "../types/resolver.js";
import {
  type Event,
  extend,
  type Local,
  type NamedValue,
  pointee,
  staticRoot,
  type Value,
  type Variable,
} from "./event.js";
import { type Frame, UNKNOWN_VALUE } from "./frame.js";
import type { Routine } from "./routine.js";

export function thisObject({ routine }: Frame): Value {
  const type = routine.head.thisType;
  return type ? { type, place: { root: "this", path: [] } } : UNKNOWN_VALUE;
}

export function valueOfLocal(frame: Frame, local: Local): Value {
  const { type, value, name } = local;
  const own: Value = { type: withoutReference(type), place: { root: local, path: [] } };
  if (!value) return own;
  if (type.kind === "reference") return value.place ? { ...value, type: own.type } : own;
  const remembers = value.callable !== undefined || (type.kind === "pointer" && pointee(value) !== undefined);
  if (!remembers || frame.isReassigned(name)) return own;
  return copyWith(own, { target: type.kind === "pointer" ? pointee(value) : undefined, callable: value.callable });
}

function isFixedAtCompileTime(symbol: VariableSymbol, initializer: Routine): boolean {
  const needsNoValue = (event: Event): boolean =>
    event.kind === "call"
      ? event.function?.has("constexpr") === true
      : event.kind === "access" && (event.mode === "bind" || event.mode === "address");
  return symbol.has("constexpr") || symbol.has("constinit") || initializer.events.every(needsNoValue);
}

/** A static reference or constant pointer that is fixed at compile time is just another name for its target. */
export function valueOfStatic(frame: Frame, symbol: VariableSymbol, bindings: Bindings): Value {
  const { types, routines } = frame.program;
  const type = types.ofVariable(symbol, bindings);
  const own: Value = { type: withoutReference(type), place: { root: symbol, path: [] } };
  const mayAlias =
    type.kind === "reference" || (type.kind === "pointer" && isConst(type)) || withAuto(symbol.first.fact.type);
  const definition = mayAlias ? only(symbol.declarations.filter(({ initializer }) => initializer)) : undefined;
  const initializer = definition && routines.ofInitializer(definition);
  const value = routines.resultOf(initializer);
  if (!initializer || !value) return own;
  if (value.callable) return { ...own, callable: value.callable };
  if (!staticRoot(value.place ?? value.target) || !isFixedAtCompileTime(symbol, initializer)) return own;
  if (type.kind === "reference") return { type: own.type, place: value.place };
  return isConst(type) ? { ...own, target: value.target } : own;
}

export function valueOfField(frame: Frame, object: Value, field: VariableSymbol, bindings: Bindings): Value {
  const declared = frame.program.types.ofVariable(field, bindings);
  const isReference = declared.kind === "reference";
  const inheritsConst = object.type.const && !isReference && !field.first.has("mutable");
  const type = inheritsConst ? copyWith(declared, { const: true }) : withoutReference(declared);
  const bound =
    object.place?.root === "this" && object.place.path.length === 0 ? frame.boundFields.get(field) : undefined;
  if (bound?.place && isReference) return { type, place: bound.place };
  return { type, place: extend(object.place, field), target: bound && pointee(bound) };
}

function named({ type, place, target, callable }: Value, variable: Variable): NamedValue {
  return { type, category: "lvalue", place, target, callable, named: variable };
}

/** What a found name means as a value. `object` is the one whose member it is, if it is a member. */
export function valueOfFound(frame: Frame, { symbols, bindings }: Found, object: Value): NamedValue | undefined {
  const functions = symbols.filter((symbol) => symbol.kind === "function");
  if (functions.length > 0) return { type: { kind: "function", returns: UNKNOWN }, callable: functions };
  const [first] = symbols;
  if (first?.kind === "enumerator") return { type: { kind: "enum", entry: first.entry }, category: "prvalue" };
  const variables = symbols.filter((symbol) => symbol.kind === "variable");
  const variable =
    only(variables) ?? only(variables.filter(({ isInternal, first }) => isInternal && first.file === frame.site.file));
  if (!variable) return undefined;
  const value =
    variable.storage === "field"
      ? valueOfField(frame, object, variable, bindings)
      : valueOfStatic(frame, variable, bindings);
  return named(value, variable);
}

export function evaluateName(frame: Frame, name: ExpressionOf<"name">): NamedValue {
  if (!name.qualifier) {
    const local = frame.localNamed(name.name);
    if (local) return named(valueOfLocal(frame, local), local);
    if (frame.site.bindings.has(name.name)) return { type: builtin("int") };
  }
  const found = frame.program.lookup.find(name, frame.siteAt(name));
  const value = valueOfFound(frame, found, thisObject(frame));
  if (value) return value;
  frame.emit({ kind: "opaque", name: found.external ?? name.name }, name);
  return /^(std::)?w?c(out|err|log)$/.test(found.external ?? "")
    ? { type: { kind: "external", name: "std::ostream", args: [] } }
    : UNKNOWN_VALUE;
}

/** `first` and `second` of a pair. */
export function libraryField(type: Type, name: string): Type {
  if (type.kind !== "external" || !libraryTraits(type) || roleOf(type) !== "wrapper") return UNKNOWN;
  return elementIn(type, type.args[["first", "second"].indexOf(name)] ?? UNKNOWN);
}
