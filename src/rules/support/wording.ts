import { displayName, qualifiedName } from "../../model/symbols/symbols.js";
import { type EventOf, locationOf, type Variable } from "../../model/evaluate/event.js";
import { callsTo, type Effect } from "../../model/summaries/witness.js";
import type { Routine } from "../../model/evaluate/routine.js";
import type { Step } from "../rule.js";

export const code = (text: string): string => `\`${text}\``;

export function nameOf(variable: Variable): string {
  return code(variable.kind === "local" ? variable.name : displayName(variable));
}

/** For fingerprints: a name that stays the same when code moves. */
export function identityOf(subject: Variable | Routine): string {
  if ("head" in subject) {
    const { definition, variable } = subject.outermost.head;
    return definition ? qualifiedName(definition.symbol) : variable ? identityOf(variable) : subject.outermost.name;
  }
  const name = subject.kind === "local" ? `${identityOf(subject.owner)}()::${subject.name}` : qualifiedName(subject);
  // Macros make names from `__LINE__` and `__COUNTER__`.
  return (subject.kind === "local" ? subject.variable : subject.first.fact)?.inMacro
    ? name.replace(/\d+_*$/, "")
    : name;
}

/** A routine as the subject of a sentence. */
export function describeRoutine({ kind, name, head }: Routine): string {
  switch (kind) {
    case "lambda":
      return "a lambda";
    case "initializer":
      return `initializing ${code(name)}`;
    case "member-initializer":
      return `the initializer of ${code(name)}`;
    case "default-argument":
      return `the default argument${name ? ` for ${code(name)}` : ""}`;
    default:
      return `${head.definition ? "" : "the implicit "}${code(`${name}()`)}`;
  }
}

export function callStep(call: EventOf<"call">, entered: Routine): Step {
  const verbs = new Map([
    ["initializer", "starts"],
    ["member-initializer", "runs"],
    ["default-argument", "uses"],
  ]);
  return {
    at: locationOf(call),
    note: `${describeRoutine(call.routine)} ${verbs.get(entered.kind) ?? "calls"} ${describeRoutine(entered)}`,
  };
}

/** One step for each call on the way to an effect. */
export function stepsTo(effect: Effect): Step[] {
  return callsTo(effect).map(({ call, entered }) => callStep(call, entered));
}
