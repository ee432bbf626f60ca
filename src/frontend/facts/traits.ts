import { SIZED_TYPES } from "../syntax/keywords.js";
import type { Expression, ExpressionOf, LocalVariable, StatementOf, TypeSyntax } from "./code.js";
import { isLiteral, truthWhenSet } from "./expression-shapes.js";
import type { WrittenFunction } from "./suspects/suspect-functions.js";
import { SuspectSurvey, type Suspicion } from "./suspects/survey.js";
import { type Code, walkAll } from "./walk.js";

const lastNameOf = (node: Expression): string | undefined =>
  node.kind === "name" ? node.name : node.kind === "member" ? node.member.name : undefined;

/** `p` for `p`, `!p`, `p == x` and `p.load()`, which may ask whether it is set. `p < x` and `p.ok()` do not. */
function subjectOf(test: Expression): string | undefined {
  if (test.kind === "unary") return subjectOf(test.operand);
  if (test.kind === "binary")
    return /^([=!]=|&&|\|\|)$/.test(test.op) ? (subjectOf(test.left) ?? subjectOf(test.right)) : undefined;
  if (test.kind !== "call" || test.callee.kind !== "member") return lastNameOf(test);
  return truthWhenSet(test.callee.member.name) === undefined ? undefined : subjectOf(test.callee.object);
}

/** An `if` with another inside it, or right after it, that tests the same name. */
function repeatsTest({ body }: StatementOf<"block">): boolean {
  let subjects: (string | undefined)[] | undefined;
  for (let index = 0, first; index < 6 && (first = body[index]); index++) {
    if (first.kind !== "if") continue;
    for (const test of first.then.kind === "block" ? [first, ...first.then.body] : [first]) {
      const subject = test.kind === "if" ? subjectOf(test.condition) : undefined;
      if (!subject) continue;
      if (subjects?.includes(subject)) return true;
      (subjects ??= []).push(subject);
    }
  }
  return false;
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
export type Trait = "static-local" | "repeated-test" | Suspicion;

/** How a trait is spelled among a body's identifiers. */
export const mentionOf = (trait: string): string => `#${trait}`;

export const assignmentTo = (name: string): string => `=${name}`;

function assignedName(node: ExpressionOf<"assign" | "call">): string | undefined {
  if (node.kind === "assign") return lastNameOf(node.left);
  if (node.callee.kind !== "member") return undefined;
  const { name } = node.callee.member;
  return name === "reset" || name === "store" || name === "emplace" ? lastNameOf(node.callee.object) : undefined;
}

/** Adds the traits of some code to its mentions. */
export function addTraits(mentions: Set<string>, code: Code[], owner?: WrittenFunction): void {
  const suspects = new SuspectSurvey(code, mentions, owner);
  const visit = (node: Code, parent: Code | undefined): void => {
    const { kind } = node;
    if (kind === "name" || kind === "literal" || kind === "member" || kind === "expression") return;
    suspects.visit(node, parent);
    if (kind === "call" || kind === "assign") {
      const assigned = assignedName(node);
      if (assigned !== undefined) mentions.add(assignmentTo(assigned));
    } else if (kind === "block") {
      if (repeatsTest(node)) mentions.add(mentionOf("repeated-test"));
    } else if (kind === "declaration" && node.variables.some(isStatic)) {
      mentions.add(mentionOf("static-local"));
    }
  };
  walkAll(code, visit);
  for (const suspicion of suspects.suspicions) mentions.add(mentionOf(suspicion));
}
