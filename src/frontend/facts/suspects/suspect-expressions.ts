/** Expressions that may be defects. Each test picks bodies at extraction, and then the nodes in them for its rule. */
import type { Expression, ExpressionOf } from "../code.js";
import { areAlike, isNamed, rootOf, withoutCasts, withoutMove } from "../expression-shapes.js";
import { type Code, nodesOf } from "../walk.js";

const LEVELS: Record<string, number> = { "==": 1, "!=": 1, "<": 2, "<=": 2, ">": 2, ">=": 2 };

/** `a < b < c`. `a < b == c` is not one, since it reads as it groups. */
export function isComparisonChain(node: Code | undefined): boolean {
  if (node?.kind !== "binary" || node.left.kind !== "binary" || node.left.parenthesized) return false;
  return node.op in LEVELS && LEVELS[node.op] === LEVELS[node.left.op];
}

export function isSelfAssignment({ op, left, right }: ExpressionOf<"assign">): boolean {
  return op === "=" && left.kind === "name" && !left.qualifier && isNamed(withoutMove(right), left.name);
}

/** A cast that may make a named object writable. Of C's casts, only those that are not simply passed on count. */
export function mayCastAwayConst({ style, type, operand }: ExpressionOf<"cast">, parent: Code | undefined): boolean {
  if ("to" in type && type.to.const) return false;
  if (style === "c") {
    const takesAddress = operand.kind === "unary" && operand.op === "&";
    if (parent?.kind === "call" || !(type.kind === "reference" || (type.kind === "pointer" && takesAddress)))
      return false;
  } else if (style !== "const_cast") return false;
  const root = rootOf(operand);
  const isAccessor = root.kind === "call" && root.callee.kind === "name" && root.args.length === 0;
  return root.kind === "name" || root.kind === "this" || isAccessor;
}

/** The `a` of `T(a)`, `T(*a)` and `T(&a)`. As a statement, each declares it if `T` is a type. */
export function parenthesizedDeclarator({
  callee,
  args,
  parenthesized,
}: ExpressionOf<"call">): ExpressionOf<"name"> | undefined {
  const argument = callee.kind === "name" && args.length === 1 && !parenthesized ? args[0] : undefined;
  const inner =
    argument?.kind === "unary" && (argument.op === "*" || argument.op === "&") ? argument.operand : argument;
  return inner?.kind === "name" && !inner.qualifier ? inner : undefined;
}

const MEMORY_FUNCTION = /^(__builtin_)?mem(cpy|set|move|cmp)$/;

/** The pointers and the byte count of `memcpy` and its kin. */
export function memoryOperands(call: ExpressionOf<"call">): { pointers: Expression[]; size: Expression } | undefined {
  const { callee, args } = call;
  const size = args[2];
  if (!size || args.length > 3 || callee.kind !== "name" || !MEMORY_FUNCTION.test(callee.name)) return undefined;
  return { pointers: args.slice(0, callee.name.endsWith("set") ? 1 : 2).map(withoutCasts), size };
}

/** Each `sizeof` in a byte count that measures one of the pointers, or what may be the type of one. */
export function doubtfulSizes(pointers: Expression[], size: Expression): ExpressionOf<"unevaluated">[] {
  const copiesObject = pointers.some((pointer) => pointer.kind === "unary" && pointer.op === "&");
  return nodesOf(size, "unevaluated").filter(({ op, operand, type }) => {
    if (op !== "sizeof") return false;
    if (type?.kind === "pointer" || (operand && pointers.some((pointer) => areAlike(pointer, operand)))) return true;
    const name = type?.kind === "named" ? type.name : operand?.kind === "name" ? operand : undefined;
    return name !== undefined && !copiesObject && !/^(u?int\d+|size)_t$/.test(name.name);
  });
}
