import { only, unique } from "../../core/collections.js";
import type { ExpressionOf, Node } from "../../frontend/facts/code.js";
import { contentOf, libraryTraits, roleOf } from "../library/library-types.js";
import { enclosingNamespace, functionsAmong } from "../symbols/symbols.js";
import { builtin, isScalar, pointerTo, type Type, typeKey, UNKNOWN, unqualified } from "../symbols/type.js";
import { type Argument, converted, pass, read, test } from "./conversions.js";
import { pointee, type Value } from "./event.js";
import { argumentOf, dereference } from "./expressions.js";
import { type Frame, UNKNOWN_VALUE } from "./frame.js";
import { invoke } from "./invocation.js";
import { resolveOverload } from "./overloads.js";
import { conversionsOf, EXACT, promoted, USER_DEFINED } from "./ranking.js";
import { keepTemporary } from "./temporaries.js";

const COMPARISONS = new Set(["==", "!=", "<", ">", "<=", ">=", "&&", "||", "!"]);
const ONLY_MEMBERS = new Set(["=", "[]", "()", "->"]);
const BY_WIDTH = "int,unsigned int,long,unsigned long,long long,unsigned long long,float,double,long double".split(",");

/** Calls the repository's overload of an operator. Undefined when none is known to apply. */
export function callOperator(frame: Frame, op: string, operands: Argument[], node: Node): Value | undefined {
  const { program } = frame;
  const { lookup } = program;
  const [receiver, ...args] = operands;
  const types = operands.map(({ value }) => value.type);
  if (!receiver || !types.some(({ kind }) => kind === "class" || kind === "enum")) return undefined;
  const [name, object] = [`operator${op}`, receiver.value];
  // Each class has an assignment operator of its own, written or not, which hides those of its bases.
  const { type } = object;
  const members =
    type.kind === "class" && (op !== "=" || type.symbol.entries.has(name)) ? lookup.member(type, name) : undefined;
  const site = { ...frame.siteAt(node), scope: enclosingNamespace(frame.site.scope) };
  const others = ONLY_MEMBERS.has(op)
    ? []
    : [...lookup.find({ name }, site).symbols, ...lookup.byArguments(name, types, site)];
  const candidates = functionsAmong(unique([...(members?.symbols ?? []), ...others]));
  const chosen = only(resolveOverload(program, candidates, { object, args, bindings: members?.bindings }));
  // A built-in operator, or one from outside, may fit better. Ours counts if it takes one of our types as it is,
  const takesOurs = chosen?.ranks.some(({ least, most }, index) =>
    types[index]?.kind === "class" ? most > USER_DEFINED : types[index]?.kind === "enum" && least === EXACT,
  );
  // and if no conversion function of the left operand offers the built-in one where ours needs a conversion too.
  const hasRival = chosen?.ranks.some(({ most }) => most <= USER_DEFINED) && conversionsOf(program, object)[0];
  if (!chosen || !takesOurs || hasRival) return undefined;
  const isCopy = op === "=" && typeKey(type) === typeKey(types[1] ?? UNKNOWN);
  if (isCopy && !program.classes.transferOf(chosen.function)) return undefined;
  return invoke(
    frame,
    chosen.function.hasThis ? { ...chosen, receiver, args, node } : { ...chosen, args: operands, node },
  );
}

/** The usual arithmetic conversions. */
function arithmeticType(...operands: Type[]): Type {
  const widths = operands.map((type) => BY_WIDTH.indexOf(typeKey(promoted(type))));
  return widths.includes(-1) ? UNKNOWN : builtin(BY_WIDTH[Math.max(...widths)] ?? "int");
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
  const dummy = expression.postfix ? [{ node: expression, value: { type: builtin("int") } }] : [];
  const overloaded = callOperator(frame, op, [operand, ...dummy], expression);
  if (overloaded) return overloaded;
  if (op === "++" || op === "--") modify(frame, operand);
  else if (op === "!") test(frame, operand);
  else read(frame, converted(frame, operand));
  if (op === "!") return { type: builtin("bool") };
  if (roleOf(type) === "atomic") return { type: contentOf(type) };
  return { type: type.kind === "class" || op === "co_await" ? UNKNOWN : /^[-+~]$/.test(op) ? promoted(type) : type };
}

export function evaluateBinary(frame: Frame, expression: ExpressionOf<"binary">): Value {
  const { op } = expression;
  const left = argumentOf(frame, expression.left);
  if (op === ",") {
    const { value, node } = argumentOf(frame, expression.right);
    keepTemporary(frame, node);
    return value;
  }
  if (op === "&&" || op === "||") {
    test(frame, left);
    frame.under(expression.left, () => test(frame, argumentOf(frame, expression.right)));
    return { type: builtin("bool") };
  }
  const right = argumentOf(frame, expression.right);
  const overloaded = callOperator(frame, op, [left, right], expression);
  if (overloaded) return overloaded;
  if ((op === "<<" || op === ">>") && roleOf(left.value.type) === "stream") {
    modify(frame, left);
    if (op === ">>") frame.access("write", right.value, right.node);
    else readThrough(frame, converted(frame, right));
    return { type: left.value.type, category: "lvalue" };
  }
  const joinsText = [left, right].some(({ value }) => roleOf(value.type) === "string");
  const [first = UNKNOWN_VALUE, second = UNKNOWN_VALUE] = [left, right].map((operand) =>
    joinsText ? readThrough(frame, operand) : read(frame, converted(frame, operand)),
  );
  if (COMPARISONS.has(op)) return { type: builtin("bool") };
  const text = [first, second].find(({ type }) => roleOf(type) === "string");
  if (text) return { type: unqualified(text.type) };
  const pointers = [first, second].filter(({ type }) => type.kind === "pointer" || roleOf(type) === "iterator");
  const [pointer] = pointers;
  if (pointer)
    return pointers.length > 1 ? { type: builtin("long") } : { type: pointer.type, target: pointee(pointer) };
  return { type: op === "<<" || op === ">>" ? arithmeticType(first.type) : arithmeticType(first.type, second.type) };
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
  const { type, place } = left.value;
  const overloaded = callOperator(frame, expression.op, [left, right], expression);
  if (overloaded) return overloaded;
  if (type.kind === "unknown") pass(frame, right, UNKNOWN);
  else if (type.kind === "class" && expression.op === "=") pass(frame, right, { kind: "reference", to: type }, true);
  else (roleOf(type) === "string" ? readThrough : read)(frame, converted(frame, right, type));
  if (expression.op === "=") frame.access("write", left.value, left.node, { assigned: expression.right });
  else modify(frame, left);
  return { type, category: "lvalue", place };
}
