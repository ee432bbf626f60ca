import { append } from "../core/collections.js";
import type { Span } from "../syntax/token.js";
import type { Body, Expression, LocalVariable, Statement } from "./code.js";

export type Code = Expression | Statement;

const initializersOf = (variables: LocalVariable[]): Expression[] =>
  variables.flatMap(({ initializer }) => initializer?.args ?? []);

function partsOf(code: Code): readonly (Code | undefined)[] {
  switch (code.kind) {
    case "member":
      return [code.object];
    case "call":
      return [code.callee, ...code.args];
    case "construct":
      return code.args;
    case "list":
      return code.items;
    case "new":
      return [...(code.placement ?? []), code.size, ...code.args];
    case "delete":
    case "unary":
    case "cast":
    case "unevaluated":
      return [code.operand];
    case "binary":
    case "assign":
      return [code.left, code.right];
    case "conditional":
      return [code.condition, code.then, code.else];
    case "index":
      return [code.object, code.index];
    case "lambda":
      return [...code.captures.map(({ value }) => value), code.body];
    case "other":
      return code.parts;
    case "block":
      return code.body;
    case "expression":
      return [code.expression];
    case "declaration":
      return initializersOf(code.variables);
    case "if":
      return [code.init, code.condition, code.then, code.else];
    case "loop":
      return [code.init, code.condition, code.step, code.body];
    case "range-for":
      return [code.init, code.range, code.body];
    case "switch":
      return [code.init, code.condition, code.body];
    case "case":
    case "return":
    case "throw":
    case "co_return":
    case "co_yield":
      return [code.value];
    case "try":
      return [code.body, ...code.handlers.map(({ body }) => body)];
    default:
      return [];
  }
}

/** Visits code and all that is inside it, in source order. Returning false skips the inside of that node. */
export function walk(code: Code, visit: (node: Code, parent: Code | undefined) => unknown, parent?: Code): void {
  if (visit(code, parent) === false) return;
  for (const part of partsOf(code)) if (part) walk(part, visit, code);
}

/** Some code that is searched again and again, such as a function's. It is walked once. */
export class IndexedCode extends Array<Code> {
  static override readonly [Symbol.species] = Array;
  private byKind: Map<string, Code[]> | undefined;

  nodesOf(kind: string): Code[] {
    if (!this.byKind) {
      const byKind = (this.byKind = new Map<string, Code[]>());
      for (const root of this) walk(root, (node) => append(byKind, node.kind, node));
    }
    return this.byKind.get(kind) ?? [];
  }
}

/** Every node of one kind in the code, lambdas and unevaluated operands included. */
export function nodesOf<Kind extends Code["kind"]>(
  code: Code | Code[],
  kind: Kind,
): readonly (Code & { kind: Kind })[] {
  if (code instanceof IndexedCode) return code.nodesOf(kind) as (Code & { kind: Kind })[];
  const found: Code[] = [];
  for (const root of Array.isArray(code) ? code : [code])
    walk(root, (node) => void (node.kind === kind && found.push(node)));
  return found as (Code & { kind: Kind })[];
}

export function codeOf({ initializers, block }: Body): Code[] {
  return [...initializers.flatMap(({ args }) => args), block];
}

/** The statements of a block, or the one statement that stands in its place. */
export function statementsOf(statement: Statement | undefined): Statement[] {
  if (!statement) return [];
  return statement.kind === "block" ? statement.body : [statement];
}

/** Whether control never runs off the end of a statement, going by its jumps alone. */
export function jumpsAway(statement: Statement | undefined): boolean {
  if (statement?.kind === "block") return jumpsAway(statement.body.at(-1));
  if (statement?.kind === "if") return jumpsAway(statement.then) && jumpsAway(statement.else);
  return ["return", "co_return", "throw", "break", "continue", "goto"].includes(statement?.kind ?? "");
}

export function contains(outer: Span, inner: Span): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}
