/** An effect, and the chain of calls that shows it. */
import type { Event, EventOf, Place } from "../evaluate/event.js";
import type { Routine } from "../evaluate/routine.js";
import { bindingsOfCall, translate } from "../evaluate/translation.js";
import type { Activation } from "./activation.js";

export interface Effect<Found extends Event = Event> {
  event: Found;
  /** In the terms of the routine that was asked about. */
  place?: Place;
  /** What the question made of the event. */
  label: object | string | true;
  /** Equal for effects with one label and one place. */
  key: string;
  /** The run in which the chain starts. */
  activation: Activation;
  /** How many calls away the event is. */
  distance: number;
  /** The first of those calls, and the same effect as its callee has it. */
  via?: { call: EventOf<"call">; rest: Effect<Found> };
}

export const happensAtOnce = ({ timing }: EventOf<"call">): boolean => timing === "now" || timing === "once";

/** The effect as each run on the chain has it, outermost first. */
export function levelsOf<Found extends Event>(effect: Effect<Found>): Effect<Found>[] {
  const levels = [effect];
  for (const { via } of levels) if (via) levels.push(via.rest);
  return levels;
}

/** What the outermost run does for an effect: its call, or else the event itself. */
export const firstEventOf = ({ via, event }: Effect): Event => via?.call ?? event;

/** The calls that lead to an effect, and then its event. */
export const eventsTo = (effect: Effect): Event[] => levelsOf(effect).map(firstEventOf);

/** The calls alone, each with the routine that it enters. */
export function callsTo(effect: Effect): { call: EventOf<"call">; entered: Routine }[] {
  return levelsOf(effect).flatMap(({ via }) => (via ? { call: via.call, entered: via.rest.activation.routine } : []));
}

/** A place of the routine in which an effect's event is, in the terms of the routine that was asked about. */
export function inOuterTerms(effect: Effect, place: Place | undefined): Place | undefined {
  return callsTo(effect).reduceRight(
    (inner, { call, entered }) => translate(inner, bindingsOfCall({ ...call, callee: entered })),
    place,
  );
}

export function sameChain(first: Effect | undefined, second: Effect | undefined): boolean {
  for (; first !== second; [first, second] = [first.via?.rest, second.via?.rest]) {
    if (!first || !second || first.key !== second.key || firstEventOf(first) !== firstEventOf(second)) return false;
  }
  return true;
}

/** Whether one effect of a run happens before another, going by the order of the code. */
export function comesBefore(first: Effect, second: Effect): boolean {
  const [ours, theirs] = [eventsTo(first), eventsTo(second)];
  const fork = ours.findIndex((event, index) => event !== theirs[index]);
  const [one, other] = [ours[fork], theirs[fork]];
  if (!one || !other) return false;
  return one.routine.events.indexOf(one) < one.routine.events.indexOf(other);
}
