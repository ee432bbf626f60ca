import type { ExpressionOf, Node } from "../../frontend/facts/code.js";
import { contentOf, libraryTraits, roleOf } from "../library/library-types.js";
import { pointee, type Value } from "./event.js";
import { builtin, isScalar, pointerTo, type Type, typeKey, UNKNOWN } from "../symbols/type.js";
import { type Argument, pass, read } from "./conversions.js";
import { argumentOf, dereference, evaluateAndRead } from "./expressions.js";
import { type Frame, UNKNOWN_VALUE } from "./frame.js";
import { invoke } from "./invocation.js";
import { chooseOverload } from "./overloads.js";

const COMPARISONS = new Set(["==", "!=", "<", ">", "<=", ">=", "&&", "||", "!"]);

/** Calls the repository's overload of an operator. Undefined when none is known to apply. */
export function callOperator(frame: Frame, op: string, operands: Argument[], node: Node): Value | undefined {
  const { program } = frame;
  const [first, ...rest] = operands;
  const types = operands.map(({ value }) => value.type);
  if (!first || !types.some(({ kind }) => kind === "class")) return undefined;
  const name = `operator${op}`;
  if (first.value.type.kind === "class") {
    const { symbols, bindings } = program.lookup.member(first.value.type, name);
    const methods = symbols.filter((symbol) => symbol.kind === "function");
    const chosen = chooseOverload(program, methods, rest, bindings, first.value);
    if (chosen) return invoke(frame, { function: chosen, bindings, receiver: first, args: rest, node });
  }
  if (["=", "[]", "()", "->"].includes(op)) return undefined;
  const site = frame.siteAt(node);
  const found = [...program.lookup.find({ name }, site).symbols, ...program.lookup.byArguments(name, types, site)];
  // An overload from outside may fit better, so one of ours counts only if it names an operand's own class.
  const ours = [...new Set(found)]
    .filter((symbol) => symbol.kind === "function")
    .filter(
      (symbol) =>
        !symbol.hasThis &&
        program.types.parametersOf(symbol.first).some((parameter, index) => namesClassOf(parameter, types[index])),
    );
  const chosen = chooseOverload(program, ours, operands);
  return chosen && invoke(frame, { function: chosen, args: operands, node });
}

function namesClassOf(parameter: Type, operand: Type | undefined): boolean {
  const target = parameter.kind === "reference" ? parameter.to : parameter;
  return target.kind === "class" && operand?.kind === "class" && target.symbol === operand.symbol;
}

/** Changes the left operand in place. A library's operator does so too; one of the repository's is not known to. */
function modify(frame: Frame, { value, node }: Argument): void {
  frame.access("read", value, node);
  frame.access(isScalar(value.type) || libraryTraits(value.type) ? "write" : "escape", value, node);
}

export function evaluateUnary(frame: Frame, expression: ExpressionOf<"unary">): Value {
  const { op } = expression;
  const operand = argumentOf(frame, expression.operand);
  const { type, place, callable } = operand.value;
  if (op === "*") return dereference(frame, operand);
  if (op === "&") {
    frame.access("address", operand.value, operand.node);
    return { type: pointerTo(type), target: place, callable };
  }
  const overloaded = callOperator(frame, op, [operand], expression);
  if (overloaded) return overloaded;
  if (op === "++" || op === "--") modify(frame, operand);
  else read(frame, operand);
  if (op === "!") return { type: builtin("bool") };
  return {
    type: roleOf(type) === "atomic" ? contentOf(type) : type.kind === "class" || op === "co_await" ? UNKNOWN : type,
  };
}

export function evaluateBinary(frame: Frame, expression: ExpressionOf<"binary">): Value {
  const { op } = expression;
  const left = argumentOf(frame, expression.left);
  if (op === ",") return argumentOf(frame, expression.right).value;
  if (op === "&&" || op === "||") {
    read(frame, left);
    frame.under(expression.left, () => evaluateAndRead(frame, expression.right));
    return { type: builtin("bool") };
  }
  const right = argumentOf(frame, expression.right);
  const overloaded = callOperator(frame, op, [left, right], expression);
  if (overloaded) return overloaded;
  if ((op === "<<" || op === ">>") && roleOf(left.value.type) === "stream") {
    modify(frame, left);
    if (op === ">>") frame.access("write", right.value, right.node);
    else readThrough(frame, right);
    return { type: left.value.type };
  }
  const joinsText = [left, right].some(({ value }) => roleOf(value.type) === "string");
  const [first = UNKNOWN_VALUE, second = UNKNOWN_VALUE] = [left, right].map((operand) =>
    (joinsText ? readThrough : read)(frame, operand),
  );
  if (COMPARISONS.has(op)) return { type: builtin("bool") };
  const text = [first, second].find(({ type }) => roleOf(type) === "string");
  if (text) return { type: text.type };
  if (first.type.kind === "pointer" && second.type.kind !== "pointer")
    return { type: first.type, target: pointee(first) };
  return { type: isScalar(first.type) && typeKey(first.type) === typeKey(second.type) ? first.type : UNKNOWN };
}

/** Reads a value, and the characters behind it if it points to some. */
export function readThrough(frame: Frame, argument: Argument): Value {
  const value = read(frame, argument);
  if (value.type.kind === "pointer" && value.type.to.kind === "builtin") {
    frame.access("read", { type: value.type.to, place: pointee(value) }, argument.node);
  }
  return value;
}

export function evaluateAssignment(frame: Frame, expression: ExpressionOf<"assign">): Value {
  const right = argumentOf(frame, expression.right);
  const left = argumentOf(frame, expression.left);
  const overloaded = callOperator(frame, expression.op, [left, right], expression);
  if (overloaded) return overloaded;
  if (left.value.type.kind === "unknown") pass(frame, right, UNKNOWN);
  else if (roleOf(left.value.type) === "string") readThrough(frame, right);
  else read(frame, right);
  if (expression.op === "=") frame.access("write", left.value, left.node, { assigned: expression.right });
  else modify(frame, left);
  return { type: left.value.type, place: left.value.place };
}
