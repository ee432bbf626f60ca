import type { Expression } from "./code.js";
import type { WrittenFunction } from "./suspects/functions.js";
import { SuspectSurvey, type Suspicion } from "./suspects/survey.js";
import { type Code, walk } from "./walk.js";

const lastNameOf = (node: Expression): string | undefined =>
  node.kind === "name" ? node.name : node.kind === "member" ? node.member.name : undefined;

/** `p` for `p`, `!p`, `p == x` and `p.load()`. */
function subjectOf(test: Expression): string | undefined {
  if (test.kind === "unary") return subjectOf(test.operand);
  if (test.kind === "binary") return subjectOf(test.left.kind === "literal" ? test.right : test.left);
  return test.kind === "call" && test.callee.kind === "member" ? subjectOf(test.callee.object) : lastNameOf(test);
}

/** Shapes that few bodies have. A rule that needs one asks for those bodies and unpacks no others. */
const TRAITS = {
  "static-local": (node: Code) =>
    node.kind === "declaration" && node.variables.some(({ specifiers }) => specifiers.includes("static")),
  /** An `if` with another inside it, or right after it, that tests the same name. */
  "repeated-test": (node: Code) => {
    if (node.kind !== "block") return false;
    const tests = node.body
      .slice(0, 6)
      .flatMap((first) =>
        first.kind === "if" ? [first, ...(first.then.kind === "block" ? first.then.body : [])] : [],
      );
    const subjects = tests.flatMap((test) => (test.kind === "if" && subjectOf(test.condition)) || []);
    return new Set(subjects).size < subjects.length;
  },
};

export type Trait = keyof typeof TRAITS | Suspicion;

const TESTS = Object.entries(TRAITS);

/** How a trait is spelled among a body's identifiers. */
export const mentionOf = (trait: string): string => `#${trait}`;

export const assignmentTo = (name: string): string => `=${name}`;

function assignedName(node: Code): string | undefined {
  if (node.kind === "assign") return lastNameOf(node.left);
  const method = node.kind === "call" && node.callee.kind === "member" ? node.callee : undefined;
  return method && /^(reset|store|emplace)$/.test(method.member.name) ? lastNameOf(method.object) : undefined;
}

export function traitsOf(code: Code[], owner?: WrittenFunction): string[] {
  const suspects = new SuspectSurvey(code, owner);
  const found = new Set<string>();
  for (const root of code) {
    walk(root, (node, parent) => {
      suspects.visit(node, parent);
      for (const [trait, holds] of TESTS) if (holds(node)) found.add(mentionOf(trait));
      const assigned = assignedName(node);
      if (assigned !== undefined) found.add(assignmentTo(assigned));
    });
  }
  return [...found, ...[...suspects.suspicions].map(mentionOf), ...suspects.statements];
}
