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

/** How a call comes about where the line shows none: for a member or a base, in a library's code, or in a macro. */
function causeOfCall(call: EventOf<"call">, entered: Routine): string {
  const { routine, node, receiver } = call;
  const [part] = receiver?.place?.path ?? [];
  if (entered.kind === routine.kind && /structor$/.test(routine.kind) && receiver?.place?.root === "this") {
    if (typeof part === "object") return ` for its member ${code(part.name)}`;
    if (!part && entered.head.thisType?.symbol !== routine.head.thisType?.symbol) return " for its base class";
  }
  const macro = node.inMacro && /^\w+(?=\s*\(|$)/.exec(routine.file.textOf(node))?.[0];
  if (macro && macro !== call.name) return ` through ${code(macro)}`;
  const isCallback = (entered.kind === "lambda" || entered.kind === "function") && call.timing === "now";
  const library = isCallback && routine.eventsOf("call").find((other) => other.node === node && other.external);
  return library ? ` through ${code(library.name)}` : "";
}

export function callStep(call: EventOf<"call">, entered: Routine): Step {
  const verbs = new Map([
    ["initializer", "starts"],
    ["member-initializer", "runs"],
    ["default-argument", "uses"],
  ]);
  return {
    at: locationOf(call),
    note: `${describeRoutine(call.routine)} ${verbs.get(entered.kind) ?? "calls"} ${describeRoutine(entered)}${causeOfCall(call, entered)}`,
  };
}

/** One step for each call on the way to an effect. */
export function stepsTo(effect: Effect): Step[] {
  return callsTo(effect).map(({ call, entered }) => callStep(call, entered));
}
