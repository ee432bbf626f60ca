import type { Expression, ExpressionOf, TypeSyntax } from "../../frontend/facts/code.js";
import { contentOf, isPointerLike, libraryTraits, roleOf } from "../library/library-types.js";
import { extend, pointee, type Value } from "./event.js";
import { builtin, isScalar, pointerTo, type Type, UNKNOWN } from "../symbols/type.js";
import { callLiteralOperator, evaluateCall } from "./calls.js";
import { allocate, construct, constructTemporary, destroy } from "./construction.js";
import { type Argument, argumentsOf, converted, pass, read, store, test } from "./conversions.js";
import { Frame, UNKNOWN_VALUE } from "./frame.js";
import { evaluateName, libraryField, thisObject, valueOfFound } from "./names.js";
import { callOperator, evaluateAssignment, evaluateBinary, evaluateUnary } from "./operators.js";
import { categoryOf } from "./invocation.js";
import { Routine } from "./routine.js";
import { evaluateLambda } from "./statements.js";
import { addTemporary, keepTemporary } from "./temporaries.js";
import { elementIn } from "../types/outside-types.js";

function typeOfLiteral({ type, text }: ExpressionOf<"literal">): Type {
  switch (type) {
    case "string":
      return text.endsWith("s")
        ? { kind: "external", name: "std::string", args: [] }
        : pointerTo({ kind: "builtin", name: "char", const: true });
    case "integer": {
      const suffix = /[ul]*$/i.exec(text)?.[0].toLowerCase() ?? "";
      const size = suffix.includes("ll") ? "long long" : suffix.includes("l") ? "long" : "int";
      return builtin(suffix.includes("u") ? `unsigned ${size}` : size);
    }
    case "floating":
      return builtin(/f$/i.test(text) ? "float" : "double");
    default:
      return builtin({ character: "char", boolean: "bool", null: "nullptr_t" }[type]);
  }
}

function valueOfLiteral(literal: ExpressionOf<"literal">): Value {
  const type = typeOfLiteral(literal);
  return {
    type,
    category: "prvalue",
    literal: literal.text === "0" ? "zero" : type.kind === "pointer" ? "string" : undefined,
  };
}

/** Records what evaluating an expression does. What is then done with its value is for the caller to record. */
export function evaluate(frame: Frame, expression: Expression): Value {
  const value = valueOf(frame, expression);
  if (value.category === "prvalue") addTemporary(frame, value, expression);
  frame.routine.behaviour.values.set(expression, value);
  return value;
}

export interface SizeValue extends Value {
  /** The type whose size a `sizeof` gives. */
  measured?: Type;
}

export function argumentOf(frame: Frame, node: Expression): Argument {
  return { node, value: evaluate(frame, node) };
}

/** Evaluates an expression and takes its value. */
export function evaluateAndRead(frame: Frame, node: Expression): Value {
  return read(frame, argumentOf(frame, node));
}

function valueOf(frame: Frame, expression: Expression): SizeValue {
  switch (expression.kind) {
    case "name":
      return evaluateName(frame, expression);
    case "literal":
      return callLiteralOperator(frame, expression) ?? valueOfLiteral(expression);
    case "this": {
      const { type, place } = thisObject(frame);
      return { type: pointerTo(type), target: place };
    }
    case "member":
      return evaluateMember(frame, expression);
    case "call":
      return evaluateCall(frame, expression);
    case "construct": {
      const type = frame.resolve(expression.type, expression);
      return constructTemporary(frame, type, argumentsOf(frame, expression.args), expression);
    }
    case "list":
    case "other":
      for (const part of expression.kind === "list" ? expression.items : expression.parts)
        store(frame, argumentOf(frame, part), UNKNOWN);
      return UNKNOWN_VALUE;
    case "new": {
      const type = frame.resolve(expression.type, expression);
      for (const place of expression.placement ?? []) evaluateAndRead(frame, place);
      if (expression.size) evaluateAndRead(frame, expression.size);
      frame.emit({ kind: "new", type }, expression);
      if (!expression.placement) allocate(frame, type, expression);
      const { made } = construct(frame, { type }, argumentsOf(frame, expression.args), expression);
      return { type: pointerTo(type), category: "prvalue", made };
    }
    case "delete": {
      const operand = argumentOf(frame, expression.operand);
      destroy(frame, dereference(frame, converted(frame, operand)), expression);
      frame.emit({ kind: "delete", pointer: operand.value }, expression);
      return UNKNOWN_VALUE;
    }
    case "unary":
      return evaluateUnary(frame, expression);
    case "binary":
      return evaluateBinary(frame, expression);
    case "assign":
      return evaluateAssignment(frame, expression);
    case "conditional":
      return evaluateConditional(frame, expression);
    case "index":
      return evaluateIndex(frame, expression);
    case "cast":
      return evaluateCast(frame, expression);
    case "unevaluated":
      return {
        type: expression.op === "typeid" ? UNKNOWN : builtin(expression.op.endsWith("of") ? "unsigned long" : "bool"),
        measured: expression.op === "sizeof" ? measuredBy(frame, expression) : undefined,
      };
    case "lambda":
      return { type: UNKNOWN, callable: evaluateLambda(frame, expression) };
  }
}

/** The operand of `sizeof` never runs, so its events go to a routine that nobody sees. A lone name may be a type or a value. */
function measuredBy(frame: Frame, { operand, type, start, end }: ExpressionOf<"unevaluated">): Type {
  const { kind, name, location, thisType } = frame.routine.head;
  const unseen = new Routine({ kind, name, location, thisType, site: frame.site, code: [] });
  const written: Expression | undefined = type?.kind === "named" ? { ...type.name, kind: "name", start, end } : operand;
  const value = written && evaluate(new Frame(frame.program, unseen, frame), written);
  if (value && value.type.kind !== "unknown") return value.literal ? UNKNOWN : value.type;
  const syntax: TypeSyntax | undefined = operand?.kind === "name" ? { kind: "named", name: operand } : type;
  return syntax ? frame.resolve(syntax, { start, end }) : UNKNOWN;
}

/** `*operand`, and the object of `operand->`. */
export function dereference(frame: Frame, operand: Argument, op: "*" | "->" = "*"): Value {
  const { type, place, callable } = operand.value;
  if (callable) return operand.value;
  if (type.kind === "array") return { type: elementIn(type), category: "lvalue", place: extend(place, "[]") };
  const overloaded = type.kind === "class" ? callOperator(frame, op, [operand], operand.node) : undefined;
  if (overloaded && (op === "*" || overloaded.type.kind === "class")) return overloaded;
  const pointer = overloaded ? { ...operand, value: overloaded } : converted(frame, operand);
  if (pointer !== operand) return dereference(frame, pointer);
  frame.access("read", operand.value, operand.node);
  if (isPointerLike(type) || roleOf(type) === "iterator")
    return { type: contentOf(type), category: "lvalue", place: pointee(operand.value), made: operand.value.made };
  return roleOf(type) === "wrapper"
    ? { type: elementIn(type), category: "lvalue", place: extend(place, "[]") }
    : { type: contentOfAtomicOrGlobal(type) };
}

function contentOfAtomicOrGlobal(type: Type): Type {
  if (roleOf(type) === "atomic") return contentOf(contentOf(type));
  return type.kind === "external" && type.name === "QGlobalStatic" ? contentOf(type) : UNKNOWN;
}

export function objectOf(frame: Frame, { object, arrow }: ExpressionOf<"member">): Value {
  const operand = argumentOf(frame, object);
  return arrow ? dereference(frame, operand, "->") : operand.value;
}

function evaluateMember(frame: Frame, expression: ExpressionOf<"member">): Value {
  const object = objectOf(frame, expression);
  const { name } = expression.member;
  const found = object.type.kind === "class" ? frame.program.lookup.member(object.type, name) : undefined;
  const value = found && valueOfFound(frame, found, object);
  if (value) return value;
  frame.emit({ kind: "opaque", name }, expression);
  return { type: libraryField(object.type, name), category: "lvalue", place: extend(object.place, "[]") };
}

function evaluateConditional(frame: Frame, expression: ExpressionOf<"conditional">): Value {
  test(frame, argumentOf(frame, expression.condition));
  const [first, second] = frame.under(expression.condition, () =>
    [expression.then, expression.else].map((branch) => {
      const argument = argumentOf(frame, branch);
      keepTemporary(frame, branch);
      // Which object results is not known, so one of class type is at most handed on.
      if (isScalar(argument.value.type) || argument.value.type.kind === "array") return read(frame, argument);
      frame.access(libraryTraits(argument.value.type) ? "read" : "escape", argument.value, branch);
      return argument.value;
    }),
  );
  const known = [first, second].find((value) => value && !["unknown", "builtin"].includes(value.type.kind));
  const type = known?.type ?? (first?.type.kind === second?.type.kind ? first?.type : undefined) ?? UNKNOWN;
  return { type, category: first?.category === second?.category ? first?.category : undefined };
}

function evaluateIndex(frame: Frame, expression: ExpressionOf<"index">): Value {
  const [written, index] = [argumentOf(frame, expression.object), argumentOf(frame, expression.index)];
  const overloaded =
    written.value.type.kind === "class" ? callOperator(frame, "[]", [written, index], expression) : undefined;
  if (overloaded) return overloaded;
  const object = converted(frame, written);
  const { type, place } = object.value;
  const key = type.kind === "external" && roleOf(type) === "map" ? type.args[0] : undefined;
  if (key) pass(frame, index, { kind: "reference", to: { ...key, const: true } }, true);
  else read(frame, converted(frame, index));
  if (type.kind === "array" || isPointerLike(type)) return dereference(frame, object);
  frame.access(key && !type.const ? "write" : "read", object.value, object.node);
  if (key && !type.const && contentOf(type).kind === "class")
    construct(frame, { type: contentOf(type) }, [], expression);
  return libraryTraits(type)
    ? { type: elementIn(type), category: "lvalue", place: extend(place, "[]") }
    : UNKNOWN_VALUE;
}

function evaluateCast(frame: Frame, expression: ExpressionOf<"cast">): Value {
  const type = frame.resolve(expression.type, expression);
  const operand = argumentOf(frame, expression.operand);
  if (type.kind === "builtin" && type.name === "void") return UNKNOWN_VALUE;
  if (type.kind === "reference") return { ...operand.value, type: type.to, category: categoryOf(type) };
  return constructTemporary(frame, type, [operand], expression);
}
