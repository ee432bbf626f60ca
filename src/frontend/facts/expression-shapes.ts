/** Questions about an expression that its syntax alone answers. */
import { wordSet } from "../syntax/keywords.js";
import { type Expression, type ExpressionOf, type LocalVariable, spellName } from "./code.js";
import { type Code, nodesOf, walk, walkAll } from "./walk.js";

export const isNamed = (node: Code | undefined, name: string): boolean =>
  node?.kind === "name" && !node.qualifier && node.name === name;

export const isNull = (node: Expression): boolean =>
  node.kind === "literal" && (node.type === "null" || node.text === "0");

/** Made of literals alone, as `-1`, `1 << 4` and `{2, 3}` are. */
export function isLiteral(node: Expression): boolean {
  if (node.kind === "binary") return isLiteral(node.left) && isLiteral(node.right);
  if (node.kind === "list") return node.items.every(isLiteral);
  return node.kind === "unary" ? isLiteral(node.operand) : node.kind === "literal";
}

/** `x` for `x`, `a::x` and `a.x`. */
export const lastNameOf = (node: Expression): string | undefined =>
  node.kind === "name" ? node.name : node.kind === "member" ? node.member.name : undefined;

export const calledName = ({ callee }: ExpressionOf<"call">): string | undefined => lastNameOf(callee);

const IS_SET = wordSet("get load has_value data lock");
const IS_UNSET = wordSet("isNull expired");

/** Whether this method of a pointer or wrapper is true when that is set, or when it is not. Undefined for any other. */
export const truthWhenSet = (method: string): boolean | undefined =>
  IS_SET.has(method) ? true : IS_UNSET.has(method) ? false : undefined;

export function withoutCasts(node: Expression): Expression {
  return node.kind === "cast" ? withoutCasts(node.operand) : node;
}

export function withoutMove(node: Expression): Expression {
  return (node.kind === "call" && node.args.length === 1 && calledName(node) === "move" && node.args[0]) || node;
}

/** What an expression starts from: `a` for `&a.b[i]` and `*a->b`. */
export function rootOf(node: Expression): Expression {
  if (node.kind === "member" || node.kind === "index") return rootOf(node.object);
  return node.kind === "unary" && (node.op === "*" || node.op === "&") ? rootOf(node.operand) : node;
}

/** One spelling for expressions that are written alike. Undefined for any but the simplest. */
export function spell(node: Expression): string | undefined {
  const joined = (op: string, ...parts: Expression[]): string | undefined => {
    const spelled = parts.map(spell);
    return spelled.includes(undefined) ? undefined : `${op}(${spelled.join()})`;
  };
  switch (node.kind) {
    case "name":
      return spellName(node);
    case "literal":
      return node.text;
    case "this":
      return "this";
    case "member":
      return node.object.kind === "this" ? node.member.name : joined(`.${node.member.name}`, node.object);
    case "index":
      return joined("[]", node.object, node.index);
    case "unary":
      return joined(node.op, node.operand);
    case "binary":
      return joined(node.op, node.left, node.right);
    case "call":
      return joined("()", node.callee, ...node.args);
    default:
      return undefined;
  }
}

export function areAlike(first: Expression, second: Expression): boolean {
  const spelled = spell(first);
  return spelled !== undefined && spelled === spell(second);
}

/** What an assignment, `++` or `--` changes. */
export function changedBy(node: Code | undefined): Expression | undefined {
  if (node?.kind === "assign") return node.left;
  return node?.kind === "unary" && (node.op === "++" || node.op === "--") ? node.operand : undefined;
}

/** Each use of a plain name, with the code directly around it. */
export function usesOf(name: string, code: readonly Code[]): { use: Code; parent: Code | undefined }[] {
  const uses: { use: Code; parent: Code | undefined }[] = [];
  walkAll(code, (use, parent) => void (isNamed(use, name) && uses.push({ use, parent })));
  return uses;
}

/** Each `name`, `A::name` and `a.name`. */
export const namesSpelled = (code: Code[], name: string): ExpressionOf<"name" | "member">[] =>
  nodesOf(code, "name", "member").filter((node) => lastNameOf(node) === name);

/** The variables that some code declares, in its lambdas too. */
export const localsIn = (code: Code | Code[]): LocalVariable[] =>
  nodesOf(code, "declaration").flatMap(({ variables }) => variables);

/** The nodes of some kinds in a body, without those of its lambdas. */
export function ownNodes<Kind extends Code["kind"]>(body: Code, ...kinds: Kind[]): (Code & { kind: Kind })[] {
  const found: Code[] = [];
  walk(body, (node) => {
    if (kinds.includes(node.kind as Kind)) found.push(node);
    return node.kind !== "lambda";
  });
  return found as (Code & { kind: Kind })[];
}
