import type { Event } from "../evaluate/event.js";
import { localObjectOf } from "../evaluate/locks.js";
import type { Routine } from "../evaluate/routine.js";
import { some, summarized } from "../summaries/fixed-point.js";
import type { UsageModel } from "../usage/usage-model.js";

/** The routines that some events run there and then. */
export const calleesIn = (events: readonly Event[]): Routine[] =>
  events.flatMap((event) => (event.kind === "call" && event.timing === "now" && event.callee) || []);

/**
 * Through its assertions and error reports nearly every function can get to every other. What it is for shows in the
 * calls that it always makes, and in those of the methods of objects that outlive it.
 */
function isOrdinary(event: Event): boolean {
  const object = event.kind === "call" ? event.receiver?.place : undefined;
  return event.context.conditions.length === 0 || (object !== undefined && !localObjectOf(object));
}

/** Makes the question whether a routine has such an event, or calls one that comes to it by ordinary calls. */
export function leadsTo<Model extends UsageModel>(
  test: (event: Event, program: Model) => boolean,
): (program: Model, routine: Routine) => boolean {
  const comesToIt = summarized(false, function* (program: Model, { events }: Routine) {
    return events.some((event) => test(event, program)) || (yield* some(calleesIn(events.filter(isOrdinary))));
  });
  return (program, routine) => [routine, ...calleesIn(routine.events)].some((each) => comesToIt(program, each));
}
