/** Marks the bodies that hold some construct, so that a rule about that construct need unpack no others. */
import { type Code, statementsOf } from "./walk.js";
import type { ExpressionOf, LocalVariable, Statement, TypeSyntax } from "./code.js";
import { isNamed, ownNodes, withoutMove } from "./expression-shapes.js";

export type Suspicion =
  | "comparison-chain"
  | "delete"
  | "open-end"
  | "parenthesized-declaration"
  | "pointer-cast"
  | "self-assignment"
  | "stored-new";

const LEVELS: Record<string, number> = { "==": 1, "!=": 1, "<": 2, "<=": 2, ">": 2, ">=": 2 };

/** `a < b < c`. `a < b == c` is not one, since it reads as it groups. */
export function isComparisonChain(node: Code | undefined): boolean {
  if (node?.kind !== "binary" || node.left.kind !== "binary" || node.left.parenthesized) return false;
  return node.op in LEVELS && LEVELS[node.op] === LEVELS[node.left.op];
}

export function isSelfAssignment({ op, left, right }: ExpressionOf<"assign">): boolean {
  return op === "=" && left.kind === "name" && !left.qualifier && isNamed(withoutMove(right), left.name);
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

/** A `const_cast`, or a cast of C's, to a pointer or reference that allows writing. */
export function mayCastAwayConst({ style, type }: ExpressionOf<"cast">): boolean {
  return "to" in type ? !type.to.const && (style === "c" || style === "const_cast") : style === "const_cast";
}

/** A function or lambda that may have a result, and does not end with `return`. */
export function hasOpenEnd(returns: TypeSyntax | undefined, block: Statement): boolean {
  if (statementsOf(block).at(-1)?.kind === "return") return false;
  if (!returns || returns.kind === "auto") return ownNodes(block, "return").some(({ value }) => value);
  return returns.kind !== "builtin" || returns.name !== "void";
}

/** `T a(f(x))`, where `f` may be a type. */
export const startsWithCall = ({ initializer }: LocalVariable): boolean =>
  initializer?.style === "parentheses" && initializer.args[0]?.kind === "call";

export function suspicionOf(node: Code, parent: Code | undefined): Suspicion | false {
  switch (node.kind) {
    case "assign":
      return isSelfAssignment(node) && "self-assignment";
    case "binary":
      return isComparisonChain(node) && "comparison-chain";
    case "call":
      return (
        parent?.kind === "expression" && parenthesizedDeclarator(node) !== undefined && "parenthesized-declaration"
      );
    case "cast":
      return mayCastAwayConst(node) && "pointer-cast";
    case "declaration":
      return node.variables.some(startsWithCall) && "parenthesized-declaration";
    case "prototype":
      return "parenthesized-declaration";
    case "delete":
      return "delete";
    case "lambda":
      return hasOpenEnd(node.returns, node.body) && "open-end";
    case "new":
      return (parent?.kind === "declaration" || parent?.kind === "assign") && "stored-new";
    default:
      return false;
  }
}
