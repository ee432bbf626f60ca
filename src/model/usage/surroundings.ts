import type { ExpressionOf } from "../../frontend/facts/code.js";

import type { Event } from "../evaluate/event.js";

/** What the code around an event's expression does with it. */

/** The `a[i]` of which it is the `a`. */
export function indexingOf({ routine, node }: Event): ExpressionOf<"index"> | undefined {
  const parent = routine.parentOf(node);
  return parent?.kind === "index" && parent.object === node ? parent : undefined;
}

/** The `p->m` or `*p` of which it is the `p`. */
export function dereferenceOf({ routine, node }: Event): ExpressionOf<"member" | "unary"> | undefined {
  const parent = routine.parentOf(node);
  return (parent?.kind === "member" && parent.arrow) || (parent?.kind === "unary" && parent.op === "*")
    ? parent
    : undefined;
}

/** The `a.f()` of which it is the `a`. */
export function methodCallOn({ routine, node }: Event): ExpressionOf<"call"> | undefined {
  const member = routine.parentOf(node);
  const call = member?.kind === "member" ? routine.parentOf(member) : undefined;
  return call?.kind === "call" && call.callee === member ? call : undefined;
}

/** Code that we cannot see is taken to get a copy of a scalar that is read on the way in. */
export const isAlsoRead = ({ routine, node }: Event): boolean =>
  routine.eventsOf("access").some((other) => other.mode === "read" && other.node === node);
