/** Superseded by effects.ts. */
import { only, remembered } from "../../core/collections.js";
import { type Event, type EventOf, type Local, type Place, pointee, type Value } from "../evaluate/event.js";
import { Routine } from "../evaluate/routine.js";
import { type Bound, translate } from "../evaluate/translation.js";
import type { UsageModel } from "../usage/usage-model.js";
import { overrideRunBy } from "./dispatch.js";

/** One run of a routine, with the call that led to it. */
export interface Activation {
  routine: Routine;
  /** Its `this` and parameters, where they are statics, functions, or parts of the object that the search began at. */
  bound: Bound;
  caller?: { activation: Activation; call: EventOf<"call"> };
}

export interface Reached<Found extends Event = Event> {
  event: Found;
  activation: Activation;
  /** An access's place, in terms of statics or of the starting object. */
  place?: Place;
}

export interface ReachOptions {
  /** What the first routine's `this` is. By default it stays `this`. */
  object?: Place;
  /** By default, every call that happens now or once. */
  follows?: (call: EventOf<"call">, activation: Activation, callee: Routine) => boolean;
}

/** A search that has seen this many activations stops. What lies beyond is unknown, so not reported. */
const MOST_ACTIVATIONS = 5000;

const ids = new WeakMap<object, number>();
let nextId = 0;
const idOf = (part: object | string | undefined): string | number =>
  typeof part === "object" ? remembered(ids, part, () => nextId++) : (part ?? "");
const placeKey = (place: Place | undefined): string => (place ? [place.root, ...place.path].map(idOf).join(".") : "");

function keyOf({ routine, bound }: Activation): Routine | string {
  if (bound.size === 0) return routine;
  const parts = [...bound].map(([name, { place, target, callable }]) =>
    [idOf(name), placeKey(place), placeKey(target), idOf(Array.isArray(callable) ? callable[0] : callable)].join(),
  );
  return `${idOf(routine)}|${parts.join("|")}`;
}

function passedOn(value: Omit<Value, "type">, bound: Bound): Omit<Value, "type"> | undefined {
  const callable = value.callable ?? calledThrough(value.place, bound);
  const place = translate(value.place, bound);
  const target = translate(pointee(value), bound);
  return place || target || callable ? { place, target, callable } : undefined;
}

function calledThrough(place: Place | undefined, bound: Bound): Value["callable"] {
  const isParameter =
    place && place.root !== "this" && place.root.kind === "local" && place.path.every((step) => step === "*");
  return isParameter && place.root !== "this" && place.root.kind === "local"
    ? bound.get(place.root)?.callable
    : undefined;
}

/** A lambda sees the parameters of the activation that made it. */
function capturedBy(callee: Routine, activation: Activation | undefined): Bound | undefined {
  const { parent } = callee.head;
  while (parent && activation && activation.routine !== parent) activation = activation.caller?.activation;
  return parent && activation?.bound;
}

function enter(program: UsageModel, call: EventOf<"call">, activation: Activation): Activation | undefined {
  const passed = call.callee ? undefined : calledThrough(call.through, activation.bound);
  const symbol = Array.isArray(passed) ? only(passed) : undefined;
  const routine =
    (call.dispatches ? overrideRunBy(program, call, activation) : undefined) ??
    call.callee ??
    (passed instanceof Routine ? passed : symbol && program.routines.ofSymbol(symbol, undefined, call.routine.file));
  if (!routine) return undefined;
  const bound = new Map<Local | "this", Omit<Value, "type">>(capturedBy(routine, activation));
  const bind = (name: Local | "this", value: Value | undefined): void => {
    const actual = value && passedOn(value, activation.bound);
    if (actual) bound.set(name, actual);
  };
  bind("this", call.receiver);
  routine.behaviour.parameters.forEach((parameter, index) => bind(parameter, call.args[index]));
  return { routine, bound, caller: { activation, call } };
}

export const happensAtOnce = ({ timing }: EventOf<"call">): boolean => timing === "now" || timing === "once";

/** Everything that running a routine leads to, breadth first, so that each event comes with a shortest chain of calls. */
export function* reach(program: UsageModel, start: Routine, options: ReachOptions = {}): Generator<Reached> {
  const { object = { root: "this", path: [] }, follows = happensAtOnce } = options;
  const first: Activation = { routine: start, bound: new Map([["this", { place: object }]]) };
  const queue = [first];
  const seen = new Set([keyOf(first)]);
  for (const activation of queue) {
    for (const event of activation.routine.events) {
      yield {
        event,
        activation,
        place: event.kind === "access" ? translate(event.place, activation.bound) : undefined,
      };
      if (event.kind !== "call" || queue.length >= MOST_ACTIVATIONS) continue;
      if (event.callee && !follows(event, activation, event.callee)) continue;
      const next = enter(program, event, activation);
      if (!next || (!event.callee && !follows(event, activation, next.routine))) continue;
      const key = keyOf(next);
      if (!seen.has(key)) queue.push(next);
      seen.add(key);
    }
  }
}

/** The calls that lead to an activation, outermost first, each with the routine that it enters. */
export function callsTo(activation: Activation): { call: EventOf<"call">; entered: Routine }[] {
  const { caller, routine } = activation;
  return caller ? [...callsTo(caller.activation), { call: caller.call, entered: routine }] : [];
}

/** The events from the start of the search to one that it reached, that one included. */
export function eventsTo({ event, activation }: Reached): Event[] {
  return [...callsTo(activation).map(({ call }) => call), event];
}
