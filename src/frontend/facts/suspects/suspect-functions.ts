/** Whole functions that may hold a defect, or whose callers may. */
import type { Expression, ExpressionOf, Signature, Statement, TypeSyntax } from "../code.js";
import { NEVER, reachOfEnd } from "../flow.js";
import { calledName, changedBy, isNamed, ownNodes, rootOf, withoutMove } from "../expression-shapes.js";
import { type Code, nodesOf, walk } from "../walk.js";

export interface WrittenFunction extends Signature {
  name: string;
  block: Statement;
}

export const isVoid = (type: TypeSyntax): boolean => type.kind === "builtin" && type.name === "void";

/** Whether a `return` shows that there is a result. `return f();` does not, since `f` may be void. */
export function returnsValue(block: Statement): boolean {
  return ownNodes(block, "return").some(
    ({ value }) => value && !["call", "cast", "construct", "conditional", "other"].includes(value.kind),
  );
}

/** A function or lambda that has a result, and whose end is reachable going by its jumps alone. */
export function hasOpenEnd(returns: TypeSyntax | undefined, block: Statement): boolean {
  if (returns && isVoid(returns)) return false;
  if ((!returns || returns.kind === "auto") && !returnsValue(block)) return false;
  return reachOfEnd(block) !== NEVER;
}

/** In `operator==`, the comparisons of its second operand with its first. */
export function swappedComparisons({ name, parameters, block }: WrittenFunction): ExpressionOf<"binary">[] {
  if (name !== "operator==") return [];
  const [second, first] = parameters.toReversed();
  if (!second) return [];
  const isFirst = (node: Expression): boolean =>
    first ? isNamed(node, first.name) : node.kind === "unary" && node.op === "*" && node.operand.kind === "this";
  return ownNodes(block, "binary").filter(
    ({ op, left, right }) => (op === "==" || op === "!=") && isNamed(left, second.name) && isFirst(right),
  );
}

/** The name of the pointer that `delete p` or `free(p)` frees. */
export function freedName(node: Code): string | undefined {
  const isFree = node.kind === "call" && node.callee.kind === "name" && node.callee.name === "free";
  const pointer = node.kind === "delete" ? node.operand : isFree ? node.args[0] : undefined;
  return pointer?.kind === "name" ? pointer.name : undefined;
}

/** A result that depends on nothing, as in `return true;` and `return Status::OK();`, marks a stub. */
function isFixed(value: Expression | undefined): boolean {
  if (value?.kind === "call")
    return value.callee.kind === "name" && !!value.callee.qualifier && value.args.every(isFixed);
  if (value?.kind === "construct") return value.args.every(isFixed);
  if (value?.kind === "unary") return value.op === "-" ? isFixed(value.operand) : value.operand.kind === "this";
  return !value || value.kind === "literal" || value.kind === "this";
}

const EFFECTS = new Set(["throw", "delete", "new", "unread", "co_return", "co_yield", "try"]);

/** A function that only computes is small. Larger ones are not worth evaluating to find out. */
const MOST_NODES = 200;

/** It has a result, and changes nothing in plain sight but its own variables. What it calls is not known here. */
export function mayOnlyCompute({ name, returns, parameters, block }: WrittenFunction): boolean {
  const isStatus = returns.kind === "named" && /(Status|Error)$/.test(returns.name.name);
  if (isVoid(returns) || isStatus || name.startsWith("operator")) return false;
  const own = new Set<string>();
  for (const { name, type } of parameters) if (!("to" in type) || type.to.const) own.add(name);
  const hasOutputs = own.size < parameters.length;
  const isOwn = (node: Expression): boolean => {
    const root = rootOf(node);
    return root.kind === "name" && own.has(root.name);
  };
  const mayAct = ({ callee }: ExpressionOf<"call">, isStatement: boolean): boolean => {
    if (callee.kind === "name")
      return callee.name !== name && callee.qualifier?.name !== "std" && (isStatement || hasOutputs);
    if (callee.kind !== "member" || (callee.arrow && callee.object.kind !== "this")) return true;
    return isStatement && !isOwn(callee.object);
  };
  let computes = false;
  let acts = false;
  let nodes = 0;
  walk(block, (node, parent) => {
    if (acts) return false;
    if (node.kind === "declaration") for (const variable of node.variables) own.add(variable.name);
    if (node.kind === "range-for") own.add(node.variable.name);
    if (node.kind === "return") computes ||= !isFixed(node.value);
    const changed = changedBy(node);
    acts = node.kind === "call" ? mayAct(node, parent?.kind === "expression") : EFFECTS.has(node.kind);
    acts ||= ++nodes > MOST_NODES || (changed !== undefined && !isOwn(changed));
    return !acts;
  });
  return computes && !acts;
}

/** What a body may return, with each `?:` taken apart. */
export function resultsOf(block: Statement): Expression[] {
  const arms = (value: Expression): Expression[] =>
    value.kind === "conditional" ? [value.then, value.else].flatMap(arms) : [withoutMove(value)];
  return ownNodes(block, "return").flatMap(({ value }) => (value ? arms(value) : []));
}

/** It calls itself, and sometimes gives back a parameter: it may replace nodes of a tree. */
export function mayRewrite({ name, returns, parameters, block }: WrittenFunction): boolean {
  if (returns.kind === "builtin") return false;
  const names = parameters.filter(({ type }) => type.kind === returns.kind).map((parameter) => parameter.name);
  if (names.length === 0) return false;
  const results = resultsOf(block);
  if (results.length < 2 || !results.some((value) => value.kind === "name" && names.includes(value.name))) return false;
  return nodesOf(block, "call").some((call) => calledName(call) === name);
}
