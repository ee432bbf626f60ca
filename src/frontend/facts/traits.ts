import { append } from "../../core/collections.js";
import { SIZED_TYPES } from "../syntax/keywords.js";
import type { Expression, ExpressionOf, LocalVariable, Statement, TypeSyntax } from "./code.js";
import { calledName, isLiteral, truthWhenSet } from "./expression-shapes.js";
import { type Code, walkAll } from "./walk.js";
import { hasOpenEnd, type Suspicion, suspicionOf } from "./suspects.js";

const lastNameOf = (node: Expression): string | undefined =>
  node.kind === "name" ? node.name : node.kind === "member" ? node.member.name : undefined;

/** `p` for `p`, `!p`, `p == x`, `p.load()` and `likely(p)`, which may ask whether it is set. `p < x` and `p.ok()` do not. */
function subjectsOf(test: Expression | undefined): string[] {
  if (test?.kind === "unary") return subjectsOf(test.operand);
  if (test?.kind === "binary")
    return /^([=!]=|&&|\|\|)$/.test(test.op) ? [test.left, test.right].flatMap(subjectsOf) : [];
  if (test?.kind !== "call") return test ? [lastNameOf(test) ?? []].flat() : [];
  const { callee, args } = test;
  const isAsked = callee.kind === "member" && truthWhenSet(callee.member.name) !== undefined;
  return isAsked ? subjectsOf(callee.object) : [callee, args[0]].flatMap(subjectsOf);
}

/** Lazy initialization tests something that outlives the call, or a local copy of it, and sets it. */
function setsWhatItTests(nodes: Code[]): boolean {
  const locals = nodes.flatMap((node) => (node.kind === "declaration" ? node.variables : []));
  const sources = new Map<string, (Expression | undefined)[]>();
  for (const { name, initializer } of locals) append(sources, name, initializer?.args[0]);
  const lasting = locals.filter(({ specifiers, type }) => specifiers.includes("static") || type.kind === "reference");
  const [tested, set] = [new Set<string>(), new Set<string>()];
  for (const node of nodes) {
    if (node.kind === "if" || node.kind === "conditional")
      for (const name of subjectsOf(node.condition)) tested.add(name);
    const target = node.kind === "assign" || node.kind === "call" ? targetOf(node) : undefined;
    for (const name of subjectsOf(target)) {
      if (target?.kind !== "name" || !sources.has(name) || lasting.some((local) => local.name === name)) set.add(name);
      else if (node.kind === "assign") append(sources, name, node.right);
    }
  }
  for (const name of tested) for (const source of (sources.get(name) ?? []).flatMap(subjectsOf)) tested.add(source);
  return [...set].some((name) => tested.has(name));
}

function isConstNumber(type: TypeSyntax, isConstexpr: boolean): boolean {
  if (type.kind === "array") return isConstNumber(type.to, isConstexpr);
  const isNumber = type.kind === "builtin" || (type.kind === "named" && SIZED_TYPES.has(type.name.name));
  return isNumber && (isConstexpr || type.const === true);
}

/** Many functions name a number with a static. That runs no code and holds no state, so it does not count. */
function isStatic({ specifiers, type, initializer }: LocalVariable): boolean {
  if (!specifiers.includes("static")) return false;
  return !isConstNumber(type, specifiers.includes("constexpr")) || !initializer?.args.every(isLiteral);
}

/** Shapes that few bodies have. A rule that needs one asks for those bodies and unpacks no others. */
export type Trait = "static-local" | "sets-what-it-tests" | Suspicion;

/** How a trait is spelled among a body's identifiers. */
export const mentionOf = (trait: string): string => `#${trait}`;

export const assignmentTo = (name: string): string => `=${name}`;

/** Stands among a body's identifiers when a call of this name is a whole statement. */
export const statementCalling = (name: string): string => `;${name}`;

function targetOf(node: ExpressionOf<"assign" | "call">): Expression | undefined {
  if (node.kind === "assign") return node.left;
  if (node.callee.kind !== "member") return undefined;
  const { name } = node.callee.member;
  return name === "reset" || name === "store" || name === "emplace" ? node.callee.object : undefined;
}

/** Adds the traits of some code to its mentions. */
export function addTraits(
  mentions: Set<string>,
  code: Code[],
  owner?: { returns: TypeSyntax; block: Statement },
): void {
  if (owner && hasOpenEnd(owner.returns, owner.block)) mentions.add(mentionOf("open-end"));
  const testsAndWrites: Code[] = [];
  const visit = (node: Code, parent: Code | undefined): void => {
    const { kind } = node;
    if (kind === "name" || kind === "literal" || kind === "member" || kind === "expression") return;
    const suspicion = suspicionOf(node, parent);
    if (suspicion) mentions.add(mentionOf(suspicion));
    if (kind === "call" && parent?.kind === "expression") mentions.add(statementCalling(calledName(node) ?? ""));
    if (kind === "if" || kind === "conditional" || kind === "declaration") testsAndWrites.push(node);
    if (kind === "call" || kind === "assign") {
      const target = targetOf(node);
      const assigned = target && lastNameOf(target);
      if (target) testsAndWrites.push(node);
      if (assigned !== undefined) mentions.add(assignmentTo(assigned));
    } else if (kind === "declaration" && node.variables.some(isStatic)) {
      mentions.add(mentionOf("static-local"));
    }
  };
  walkAll(code, visit);
  if (setsWhatItTests(testsAndWrites)) mentions.add(mentionOf("sets-what-it-tests"));
}
