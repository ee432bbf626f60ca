import type { Span } from "../syntax/token.js";
import type { Body, Expression, Node, Statement } from "./code.js";

export type Code = Expression | Statement;

type Visitor = (node: Code, parent: Code | undefined) => unknown;

export function walkAll(parts: readonly (Code | undefined)[] | undefined, visit: Visitor, parent?: Code): void {
  if (parts) for (let index = 0; index < parts.length; index++) walk(parts[index], visit, parent);
}

/** Visits code and all that is inside it, in source order. Returning false skips the inside of that node. */
export function walk(code: Code | undefined, visit: Visitor, parent?: Code): void {
  if (!code || visit(code, parent) === false) return;
  switch (code.kind) {
    case "name":
    case "literal":
      return;
    case "call":
      walk(code.callee, visit, code);
      return walkAll(code.args, visit, code);
    case "member":
      return walk(code.object, visit, code);
    case "expression":
      return walk(code.expression, visit, code);
    case "binary":
    case "assign":
      walk(code.left, visit, code);
      return walk(code.right, visit, code);
    case "block":
      return walkAll(code.body, visit, code);
    case "declaration":
      for (let index = 0; index < code.variables.length; index++)
        walkAll(code.variables[index]?.initializer?.args, visit, code);
      return;
    case "unary":
    case "delete":
    case "cast":
    case "unevaluated":
      return walk(code.operand, visit, code);
    default:
      return walkAll(partsOf(code), visit, code);
  }
}

/** Of the rarer kinds, for which making a list costs little. */
function partsOf(code: Code): readonly (Code | undefined)[] | undefined {
  switch (code.kind) {
    case "if":
      return [code.init, code.condition, code.then, code.else];
    case "return":
    case "case":
    case "throw":
    case "co_return":
    case "co_yield":
      return [code.value];
    case "index":
      return [code.object, code.index];
    case "construct":
      return code.args;
    case "list":
      return code.items;
    case "new":
      return [...(code.placement ?? []), code.size, ...code.args];
    case "conditional":
      return [code.condition, code.then, code.else];
    case "lambda":
      return [...code.captures.map(({ value }) => value), code.body];
    case "other":
      return code.parts;
    case "loop":
      return [code.init, code.condition, code.step, code.body];
    case "range-for":
      return [code.init, code.range, code.body];
    case "switch":
      return [code.init, code.condition, code.body];
    case "try":
      return [code.body, ...code.handlers.map(({ body }) => body)];
    default:
      return undefined;
  }
}

/** Every node of some kinds in the code, in source order, lambdas and unevaluated operands included. */
export function nodesOf<Kind extends Code["kind"]>(code: Code | Code[], ...kinds: Kind[]): (Code & { kind: Kind })[] {
  const found: Code[] = [];
  walkAll(Array.isArray(code) ? code : [code], (node) => void (kinds.includes(node.kind as Kind) && found.push(node)));
  return found as (Code & { kind: Kind })[];
}

export function codeOf({ initializers, block }: Body): Code[] {
  return initializers.length === 0 ? [block] : [...initializers.flatMap(({ args }) => args), block];
}

/** The statements of a block, or the one statement that stands in its place. */
export function statementsOf(statement: Statement | undefined): Statement[] {
  if (!statement) return [];
  return statement.kind === "block" ? statement.body : [statement];
}

/** Whether a jump can enter a block in its middle, and so pass over a declaration. */
export const hasLabel = (block: Code | undefined): boolean =>
  block?.kind === "block" && block.body.some(({ kind }) => kind === "case" || kind === "label");

const JUMPS = new Set(["return", "co_return", "throw", "break", "continue", "goto"]);

/** Whether control never runs off the end of a statement, going by its jumps alone. */
export function jumpsAway(statement: Statement | undefined): boolean {
  if (statement?.kind === "block") return jumpsAway(statement.body.at(-1));
  if (statement?.kind === "if") return jumpsAway(statement.then) && jumpsAway(statement.else);
  return statement !== undefined && JUMPS.has(statement.kind);
}

export function contains(outer: Span, inner: Span): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

/** All that one macro writes has the span of its invocation, so there only the tree can tell. */
export function isPartOf(code: Code | undefined, node: Node): boolean {
  if (!code || !contains(code, node)) return false;
  let isFound = !code.inMacro || !("kind" in node);
  if (!isFound) walk(code, (part) => void (isFound ||= part === node));
  return isFound;
}
