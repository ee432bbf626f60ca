import { only } from "../../core/collections.js";
import type { Expression, Node } from "../../frontend/facts/code.js";
import { contentOf, isPointerLike, libraryTraits, roleOf } from "../library/library-types.js";
import { extend, pointee, type Value } from "./event.js";
import { builtin, isScalar, pointerTo, type Type, typeKey, withoutReference } from "../symbols/type.js";
import { isOpaque } from "../types/deduction.js";
import { construct, type Style } from "./construction.js";
import { argumentOf } from "./expressions.js";
import type { Frame } from "./frame.js";
import { invoke } from "./invocation.js";
import { conversionsOf, NONE, rankOf } from "./ranking.js";
import { addTemporary, keepTemporary } from "./temporaries.js";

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
  for (const item of items ?? []) store(frame, item, { kind: "unknown" });
  if (callable) frame.emit({ kind: "function-escape", callable }, node);
  if (type.kind === "array") {
    frame.access("address", value, node);
    return { type: pointerTo(type.to), target: extend(place, "[]") };
  }
  frame.access("read", value, node);
  if (roleOf(type) === "atomic") return { type: contentOf(type), target: pointee(value) };
  return { type, target: isPointerLike(type) ? pointee(value) : undefined, callable, made: value.made };
}

/** Calls the conversion function that gives a type, if there is one. A built-in operator takes any scalar. */
export function converted(frame: Frame, receiver: Argument, target?: Type, isExplicit = false): Argument {
  const { node } = receiver;
  const chosen = only(conversionsOf(frame.program, receiver.value, target, isExplicit));
  const value = chosen && invoke(frame, { ...chosen, receiver, args: [], node });
  if (value?.category === "prvalue") addTemporary(frame, value, node);
  return value ? { node, value } : receiver;
}

/** Tests a value, as a condition or a logical operator does. */
export function test(frame: Frame, argument: Argument): void {
  read(frame, converted(frame, argument, builtin("bool"), true));
}

/** Whether a reference to `target` can refer to a `source` itself, rather than to a converted copy. */
function bindsDirectly(frame: Frame, source: Type, target: Type): boolean {
  if ([source, target].some(({ kind }) => kind === "unknown" || kind === "parameter")) return true;
  if (source.kind === "class")
    return rankOf(frame.program, { type: source }, target, true).most > NONE || isOpaque(target);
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
  const make = (args: Argument[], style: Style): Value => {
    const made = construct(frame, { type: withoutReference(type) }, args, node, style);
    addTemporary(frame, made, node);
    return made;
  };
  if (items) return make(items, "braces");
  if (type.kind === "reference") {
    if (value.callable && type.to.kind !== "class") return read(frame, argument);
    if (value.callable || !bindsDirectly(frame, value.type, type.to)) return pass(frame, argument, type.to);
    frame.access(isReadThere ? "read" : "bind", value, node, { boundAs: type.to });
    return value;
  }
  if (
    isOpaque(type) &&
    type.kind !== "parameter" &&
    !isScalar(value.type) &&
    value.type.kind !== "array" &&
    !value.callable
  ) {
    frame.access(libraryTraits(value.type) ? "read" : "escape", value, node);
    return { type: value.type };
  }
  return isOpaque(type) ? read(frame, argument) : make([argument], "equals");
}

/** Initializes something that outlives the full expression: a result, a capture, an element. */
export function store(frame: Frame, argument: Argument, type: Type): Value {
  const value = pass(frame, argument, type);
  if (!isScalar(type) && type.kind !== "reference") keepTemporary(frame, argument.node);
  return value;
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
