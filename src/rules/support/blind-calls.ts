import type { ExpressionOf } from "../../frontend/facts/code.js";
import { lastNameOf } from "../../frontend/facts/expression-shapes.js";
import type { Event } from "../../model/evaluate/event.js";
import type { Program } from "../../model/program.js";

/** A call that may run any of the repository's code: through a pointer or an object, or of a virtual function. */
export function isBlindCall({ classes }: Program, event: Event): boolean {
  if (event.kind !== "call" || event.callee) return false;
  if (event.through !== undefined || (event.function !== undefined && classes.isVirtual(event.function))) return true;
  // What an expression such as `table[i]` or `hook()` gives is called.
  const { callee } = event.node as Partial<ExpressionOf<"call">>;
  return callee !== undefined && lastNameOf(callee) === undefined && !event.constructs;
}
