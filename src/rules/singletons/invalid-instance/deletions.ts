/** By a routine's words alone: whether it may delete something. */
import { only } from "../../../core/collections.js";
import type { Expression } from "../../../frontend/facts/code.js";
import { type Code, nodesOf } from "../../../frontend/facts/walk.js";
import type { Routine } from "../../../model/evaluate/routine.js";

/** What it deletes, hands to a function that sounds as if it would, or gives to a local smart pointer. */
function endedIn(code: Code[]): Expression[] {
  const adopted = nodesOf(code, "declaration")
    .flatMap(({ variables }) => variables)
    .filter(({ type }) => type.kind === "named" && /ptr|pointer|handle|own/i.test(type.name.name))
    .flatMap(({ initializer }) => initializer?.args.filter(({ kind }) => kind !== "new") ?? []);
  const handedOver = nodesOf(code, "call").filter(
    ({ callee }) => callee.kind === "name" && /delete|destroy|dispose/i.test(callee.name),
  );
  return [
    ...nodesOf(code, "delete").map(({ operand }) => operand),
    ...handedOver.flatMap(({ args }) => args),
    ...adopted,
  ];
}

export const mayEndAnObject = (routine: Routine): boolean => endedIn(routine.head.peekAtCode()).length > 0;

/** Whether a value may be what one of these names gives, also through a function that passes on its one argument. */
function mayGive(node: Expression | undefined, names: ReadonlySet<string>): boolean {
  switch (node?.kind) {
    case "name":
      return names.has(node.name);
    case "member":
      return names.has(node.member.name) || mayGive(node.object, names);
    case "call":
      return mayGive(node.callee, names) || mayGive(only(node.args), names);
    case "construct":
      return mayGive(only(node.args), names);
    case "cast":
    case "unary":
      return mayGive(node.operand, names);
    case "binary":
    case "assign":
      return mayGive(node.left, names) || mayGive(node.right, names);
    default:
      return false;
  }
}

/** Whether what it ends may be the result of the function of this name, or a variable that was given that result. */
export function mayEndResultOf(routine: Routine, accessor: string): boolean {
  const code = routine.head.peekAtCode();
  const names = new Set([accessor]);
  const holdsOne = (parts: Expression[]): boolean => parts.some((part) => mayGive(part, names));
  const ended = endedIn(code);
  if (ended.length === 0) return false;
  for (const { name, type, initializer } of nodesOf(code, "declaration").flatMap(({ variables }) => variables)) {
    const isObject = type.kind === "named" && initializer?.style !== "equals";
    if (initializer && !isObject && holdsOne(initializer.args)) names.add(name);
  }
  for (const { left, right } of nodesOf(code, "assign"))
    if (left.kind === "name" && holdsOne([right])) names.add(left.name);
  return holdsOne(ended);
}
