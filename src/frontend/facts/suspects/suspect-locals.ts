/** Local declarations that may be defects. */
import type { Expression, ExpressionOf, LocalVariable, StatementOf } from "../code.js";
import { isNull, usesOf } from "../expression-shapes.js";
import { type Code, nodesOf } from "../walk.js";

function plainNew(node: Expression | undefined): ExpressionOf<"new"> | undefined {
  if (node?.kind !== "new") return undefined;
  return (node.placement ?? []).every((place) => place.kind === "name" && place.name === "nothrow") ? node : undefined;
}

function keepsPointer(use: Code, parent: Code | undefined): boolean {
  switch (parent?.kind) {
    case "member":
      return parent.arrow === true;
    case "index":
      return parent.object === use;
    case "unary":
      return parent.op === "*" || parent.op === "!";
    case "binary":
      return /^([!=]=|&&|\|\|)$/.test(parent.op);
    case "assign":
      return parent.left === use && (plainNew(parent.right) !== undefined || isNull(parent.right));
    default:
      return parent?.kind === "if";
  }
}

export const allocates = (node: Expression | undefined): boolean => plainNew(node) !== undefined;

/** The `new` whose result a local pointer gets, if the pointer is otherwise only dereferenced and tested. */
export function unsharedAllocation(variable: LocalVariable, code: readonly Code[]): ExpressionOf<"new"> | undefined {
  const { name, type, specifiers, initializer } = variable;
  const [value] = initializer?.args ?? [];
  if (specifiers.length > 0 || (value && !allocates(value) && !isNull(value))) return undefined;
  if (type.kind === "named" && /ptr|pointer/i.test(type.name.name) && type.name.args) return undefined;
  const uses = usesOf(name, code);
  if (!uses.every(({ use, parent }) => keepsPointer(use, parent))) return undefined;
  const assigned = uses.flatMap(({ parent }) => (parent?.kind === "assign" ? [parent] : []));
  if (assigned.some((assignment) => !isWholeStatement(assignment, code))) return undefined;
  return [value, ...assigned.map(({ right }) => right)].map(plainNew).find(Boolean);
}

function isWholeStatement(expression: Expression, code: readonly Code[]): boolean {
  return nodesOf([...code], "expression").some((statement) => statement.expression === expression);
}

/** `T a();` */
export function readsAsObject({ parameters, returns, specifiers }: StatementOf<"prototype">): boolean {
  if (specifiers.includes("extern") || (returns.kind === "builtin" && returns.name === "void")) return false;
  return parameters.length === 0;
}

/** `T a(U(), V(b));`, which declares a function if `U` and `V` are types. It compiles only while `a` is unused. */
export function mayDeclareFunction({ name, type, initializer }: LocalVariable, code: readonly Code[]): boolean {
  if (initializer?.style !== "parentheses" || type.kind !== "named") return false;
  const heads = initializer.args.map((argument) => {
    if (argument.kind !== "call" || argument.parenthesized || argument.callee.kind !== "name") return undefined;
    const [inner, second] = argument.args;
    return !second && (!inner || (inner.kind === "name" && !inner.qualifier)) ? argument.callee : undefined;
  });
  if (heads.length === 0 || heads.some((head) => !head || /^(move|forward|make_\w+)$/.test(head.name))) return false;
  return heads.every((head) => head?.args) || usesOf(name, code).length === 0;
}
