/** Whether code may change a value that a later test reads. */
import { type Event, pointee, type Value, type Variable, variableAt } from "../evaluate/event.js";
import type { Routine } from "../evaluate/routine.js";
import { memoized } from "../reuse/memo.js";
import type { VariableSymbol } from "../symbols/symbols.js";
import { isAlsoRead } from "../usage/surroundings.js";
import type { UsageModel } from "../usage/usage-model.js";
import { FixedPoint, type Fold, some } from "./fixed-point.js";

/** Whether an event may give a new value to the whole of a variable. */
export function mayAssign(event: Event, variable: Variable): boolean {
  if (event.kind !== "access" || variableAt(event.place) !== variable || event.routine.head.variable === variable)
    return false;
  if (event.mode === "escape") return !isAlsoRead(event);
  return event.mode !== "read" && !(event.mode === "bind" && event.boundAs?.const);
}

export const isAssignedIn = (routine: Routine, variable: Variable): boolean =>
  routine.allEvents.some((event) => mayAssign(event, variable));

/** A call that is handed no whole object cannot assign a member of one. */
const mayLeadToObject = (value: Value | undefined): boolean =>
  value !== undefined &&
  (value.type.kind === "class" ? value.place : pointee(value))?.path.every((step) => step === "*") === true;

function* assignsMember(events: readonly Event[], field: VariableSymbol): Fold<Routine, boolean> {
  const assigns = (event: Event): boolean =>
    event.kind === "access" &&
    event.mode !== "read" &&
    (event.place.path.at(-1) === field ||
      (event.place.root === "this" && event.place.path.length === 0 && event.mode === "escape"));
  const callees = events.flatMap((event) =>
    event.kind === "call" &&
    event.callee &&
    (event.callee.head.parent ?? [event.receiver, ...event.args].some(mayLeadToObject))
      ? event.callee
      : [],
  );
  return events.some(assigns) || (yield* some(callees));
}

const assigners = memoized(
  (program: UsageModel, field: VariableSymbol) =>
    new FixedPoint<Routine, boolean>(program, { start: false, fold: ({ events }) => assignsMember(events, field) }),
);

/** Whether some events, or the calls among them, may assign a member of any object. */
export const mayAssignMember = (program: UsageModel, events: readonly Event[], field: VariableSymbol): boolean =>
  assigners(program, field).solve(assignsMember(events, field));
