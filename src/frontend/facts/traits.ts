import { append } from "../../core/collections.js";
import { SIZED_TYPES } from "../syntax/keywords.js";
import type { Expression, ExpressionOf, LocalVariable, Parameter, Signature, Statement, TypeSyntax } from "./code.js";
import { calledName, isLiteral, isNamed, lastNameOf, rootOf, truthWhenSet } from "./expression-shapes.js";
import { type Code, walkAll } from "./walk.js";
import { hasOpenEnd, type Suspicion, suspicionOf } from "./suspects.js";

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

/**
 * Lazy initialization tests something that outlives the call, or a local copy of it, and sets it. A plain name from
 * outside the function has to be tested twice: a member is not shared, and a static is found by `assignmentTo`.
 */
function setsWhatItTests(nodes: Code[], parameters: readonly Parameter[]): boolean {
  const locals = nodes.flatMap((node) => (node.kind === "declaration" ? node.variables : []));
  const sources = new Map<string, (Expression | undefined)[]>();
  for (const { name, initializer } of locals) append(sources, name, initializer?.args[0]);
  const testsNeeded = new Map<string, number>();
  for (const node of nodes) {
    const target = node.kind === "assign" || node.kind === "call" ? targetOf(node) : undefined;
    const root = target && rootOf(target);
    if (!root || parameters.some(({ name }) => isNamed(root, name))) continue;
    const namesakes = locals.filter(({ name }) => isNamed(root, name));
    const mayLast = ({ specifiers, type }: LocalVariable): boolean =>
      specifiers.includes("static") || type.kind === "reference" || (root !== target && /auto|pointer/.test(type.kind));
    for (const name of subjectsOf(target)) {
      if (namesakes.length === 0) testsNeeded.set(name, target.kind === "name" ? 2 : 1);
      else if (namesakes.some(mayLast)) testsNeeded.set(name, 1);
      else if (node.kind === "assign" && root === target) append(sources, name, node.right);
    }
  }
  const tests = nodes.flatMap((node) => {
    const names = new Set(node.kind === "if" || node.kind === "conditional" ? subjectsOf(node.condition) : []);
    for (const name of names) for (const source of (sources.get(name) ?? []).flatMap(subjectsOf)) names.add(source);
    return [...names];
  });
  return [...testsNeeded].some(([name, count]) => tests.filter((each) => each === name).length >= count);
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
export function addTraits(mentions: Set<string>, code: Code[], owner?: Signature & { block: Statement }): void {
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
  if (setsWhatItTests(testsAndWrites, owner?.parameters ?? [])) mentions.add(mentionOf("sets-what-it-tests"));
}
