import { only } from "../../core/collections.js";
import type { Expression, Node } from "../../frontend/facts/code.js";
import { CONVERSION_FUNCTION } from "../../frontend/facts/read-names.js";
import { contentOf, isPointerLike, libraryTraits, roleOf } from "../library/library-types.js";
import { extend, pointee, type Value } from "./event.js";
import { isScalar, pointerTo, type Type, typeKey } from "../symbols/type.js";
import { construct } from "./construction.js";
import { argumentOf } from "./expressions.js";
import type { Frame } from "./frame.js";
import { invoke } from "./invocation.js";

/** An expression that has been evaluated and not yet used. */
export interface Argument {
  node: Node;
  value: Value;
  /** The items of a braced list, which wait for the type that they initialize. */
  items?: Argument[];
  /** `args...` stands for any number of arguments. Its value is that of the first. */
  isPack?: boolean;
}

function argumentOrPack(frame: Frame, node: Expression): Argument {
  const pattern =
    node.kind === "other" && frame.routine.file.textOf(node).endsWith("...") ? only(node.parts) : undefined;
  return pattern ? { ...argumentOf(frame, pattern), isPack: true } : argumentOf(frame, node);
}

export function argumentsOf(frame: Frame, expressions: readonly Expression[]): Argument[] {
  return expressions.map((node) =>
    node.kind === "list"
      ? { node, value: { type: { kind: "unknown" } }, items: argumentsOf(frame, node.items) }
      : argumentOrPack(frame, node),
  );
}

/** Takes the value of an object, as an operand or a by-value use does. */
export function read(frame: Frame, argument: Argument): Value {
  const { value, node, items } = argument;
  const { type, place, callable } = value;
  for (const item of items ?? []) pass(frame, item, { kind: "unknown" });
  if (callable) frame.emit({ kind: "function-escape", callable }, node);
  if (type.kind === "array") {
    frame.access("address", value, node);
    return { type: pointerTo(type.to), target: extend(place, "[]") };
  }
  frame.access("read", value, node);
  if (roleOf(type) === "atomic") return { type: contentOf(type), target: pointee(value) };
  return { type, target: isPointerLike(type) ? pointee(value) : undefined, callable, made: value.made };
}

/** Converts an object of one of the repository's classes by its only conversion function, if it has one. */
export function convert(frame: Frame, argument: Argument): Value {
  const { type } = argument.value;
  const found = type.kind === "class" ? frame.program.lookup.member(type, CONVERSION_FUNCTION) : undefined;
  const conversion = found && only(found.symbols);
  if (conversion?.kind !== "function") return read(frame, argument);
  const value = invoke(frame, {
    function: conversion,
    bindings: found?.bindings,
    receiver: argument,
    args: [],
    node: argument.node,
  });
  return read(frame, { node: argument.node, value });
}

/** Whether a reference to `target` can refer to a `source` itself, rather than to a converted copy. */
function bindsDirectly(frame: Frame, source: Type, target: Type): boolean {
  if ([source, target].some(({ kind }) => kind === "unknown" || kind === "parameter")) return true;
  if (source.kind === "class" && target.kind === "class")
    return frame.program.classes.derivesFrom(source, target.symbol);
  if (!isScalar(source) && !isScalar(target) && source.kind !== "array")
    return target.kind !== "class" || !libraryTraits(source);
  return typeKey(source) === typeKey(target);
}

/**
 * Initializes a parameter, a variable or a result of the given type, and gives what that then holds.
 * `isReadThere` says that the code which gets a reference is not ours, and is known to read it.
 */
export function pass(frame: Frame, argument: Argument, type: Type, isReadThere = false): Value {
  const { value, node, items } = argument;
  if (items) return construct(frame, { type: type.kind === "reference" ? type.to : type }, items, node, true);
  if (type.kind === "reference") {
    if (value.callable) return read(frame, argument);
    if (!bindsDirectly(frame, value.type, type.to)) return pass(frame, argument, type.to);
    frame.access(isReadThere ? "read" : "bind", value, node, { boundAs: type.to });
    return value;
  }
  const isOpaque = type.kind === "unknown" || (type.kind === "external" && !libraryTraits(type));
  if (isOpaque && !isScalar(value.type) && value.type.kind !== "array" && !value.callable) {
    frame.access(libraryTraits(value.type) ? "read" : "escape", value, node);
    return { type: value.type };
  }
  return isOpaque || type.kind === "parameter" ? read(frame, argument) : construct(frame, { type }, [argument], node);
}

/** Hands an argument to a function whose parameters we do not know. It may keep or change what it gets. */
export function handOver(frame: Frame, argument: Argument): Value {
  const { value, node } = argument;
  const copied = isScalar(value.type) || value.type.kind === "array" || value.callable || argument.items;
  const passed = copied ? read(frame, argument) : value;
  frame.access("escape", value, node);
  if (passed.target) frame.access("escape", { type: contentOf(passed.type), place: passed.target }, node);
  return passed;
}
