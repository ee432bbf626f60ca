/** The tests that stand between the start of a run and one of its events. */
import type { Expression, Node } from "../../frontend/facts/code.js";
import { type Code, contains, jumpsAway, nodesOf, walk } from "../../frontend/facts/walk.js";
import type { Event } from "../evaluate/event.js";
import type { Activation } from "./activation.js";
import type { Constants } from "./constants.js";

export interface Guard {
  test: Expression;
  /** Known where constants decide it. */
  passes?: boolean;
}

/** All that one macro writes has the span of its invocation, so there only the tree can tell. */
export function isPartOf(code: Code | undefined, node: Node): boolean {
  if (!code || !contains(code, node)) return false;
  let isFound = !code.inMacro || !("kind" in node);
  if (!isFound) walk(code, (part) => void (isFound ||= part === node));
  return isFound;
}

/** The value that a test of `owner` must have for control to get to `node`. */
function neededBy(owner: Code, test: Expression, node: Node): boolean | undefined {
  if (owner.kind === "binary" && owner.left === test) return { "&&": true, "||": false }[owner.op];
  if ((owner.kind !== "if" && owner.kind !== "conditional") || owner.condition !== test) return undefined;
  if (owner.inMacro && !("kind" in node) && contains(owner, node)) return undefined;
  if (isPartOf(owner.then, node)) return true;
  return isPartOf(owner.else, node) ? false : owner.kind === "if" ? !jumpsAway(owner.then) : undefined;
}

export function guardsAt({ context, node, routine }: Event, activation: Activation, constants: Constants): Guard[] {
  return context.conditions.map((test): Guard => {
    const { code } = routine.head;
    const value = constants.of(test, activation);
    // A branch of `if constexpr` that we cannot decide may not even be compiled.
    if (value === undefined && nodesOf(code, "if").some((each) => each.constexpr && each.condition === test))
      return { test, passes: false };
    if (typeof value !== "number") return { test };
    const owners = [...nodesOf(code, "if"), ...nodesOf(code, "conditional"), ...nodesOf(code, "binary")];
    const needed = owners.map((owner) => neededBy(owner, test, node)).find((each) => each !== undefined);
    return { test, passes: needed === undefined ? undefined : needed === (value !== 0) };
  });
}
