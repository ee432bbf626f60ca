/** The tests that stand between the start of a run and one of its events. */
import type { Expression, Node, StatementOf } from "../../frontend/facts/code.js";
import { type Code, contains, isPartOf, jumpsAway, statementsOf } from "../../frontend/facts/walk.js";
import type { Event } from "../evaluate/event.js";
import type { Activation, Constant } from "./activation.js";
import type { Constants } from "./constants.js";

export interface Guard {
  test: Expression;
  /** Known where constants decide it. */
  passes?: boolean;
}

/** The value that the test of `owner` must have for control to get to `node`. */
function neededBy(owner: Code, node: Node): boolean | undefined {
  if (owner.kind === "binary") return { "&&": true, "||": false }[owner.op];
  if (owner.kind !== "if" && owner.kind !== "conditional") return undefined;
  if (owner.inMacro && !("kind" in node) && contains(owner, node)) return undefined;
  if (isPartOf(owner.then, node)) return true;
  return isPartOf(owner.else, node) ? false : owner.kind === "if" ? !jumpsAway(owner.then) : undefined;
}

/** Whether a `switch` on this value gets to a node, from the label that it jumps to. */
function entersCase(
  { body }: StatementOf<"switch">,
  value: number,
  node: Node,
  valueOf: (label: Expression) => unknown,
): boolean | undefined {
  const statements = statementsOf(body);
  const labels = statements.filter((statement) => statement.kind === "case");
  const values = labels.map((label) => (label.value ? valueOf(label.value) : "default"));
  const at = statements.findIndex((statement) => isPartOf(statement, node));
  if (body.inMacro || at < 0 || values.some((each) => each !== "default" && typeof each !== "number")) return undefined;
  const label = labels[values.indexOf(values.includes(value) ? value : "default")];
  const from = label ? statements.indexOf(label) : Infinity;
  return from <= at && !statements.slice(from, at).some(jumpsAway);
}

export function guardsAt({ context, node, routine }: Event, activation: Activation, constants: Constants): Guard[] {
  const valueOf = (expression: Expression): Constant | undefined => constants.of(expression, activation);
  const passes = (test: Expression): boolean | undefined => {
    const owner = routine.parentOf(test);
    const value = valueOf(test);
    // A branch of `if constexpr` that we cannot decide may not even be compiled.
    if (value === undefined && owner?.kind === "if" && owner.constexpr) return false;
    if (typeof value !== "number") return undefined;
    if (owner?.kind === "switch") return entersCase(owner, value, node, valueOf);
    const needed = owner && neededBy(owner, node);
    return needed === undefined ? undefined : needed === (value !== 0);
  };
  const skippedLoops = context.loops.flatMap((loop): Guard[] => {
    const test = loop.kind === "loop" && loop.style !== "do" && isPartOf(loop.body, node) && loop.condition;
    return test && valueOf(test) === 0 ? [{ test, passes: false }] : [];
  });
  return [...context.conditions.map((test) => ({ test, passes: passes(test) })), ...skippedLoops];
}
