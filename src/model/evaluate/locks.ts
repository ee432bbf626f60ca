import type { Expression } from "../../frontend/facts/code.js";
import { contains } from "../../frontend/facts/walk.js";
import { bareName } from "../library/library-functions.js";
import { type Locking, LOCKING_FUNCTIONS, LOCKING_METHODS, SHARED_GUARDS } from "../library/library-threads.js";
import { roleOf } from "../library/library-types.js";
import { type Event, type EventOf, type Local, type Place, pointee, type Value } from "./event.js";

export interface LockOperation {
  does: Locking;
  mutex?: Place;
  /** It counts only if something gives it back later, as a claim does. */
  isDoubtful?: boolean;
}

/** The object that a value is or points to. */
export const objectIn = (value: Value | undefined): Place | undefined =>
  value && (value.type.kind === "pointer" ? pointee(value) : value.place);

/** The automatic variable, other than a pointer or a reference, that a place lies in. */
export function localObjectOf(place: Place | undefined): Local | undefined {
  const root = place?.root === "this" ? undefined : place?.root;
  const isOwn = root?.kind === "local" && root.storage === "automatic" && root.variable && !("to" in root.type);
  return isOwn ? root : undefined;
}

/** The arguments of a call or an initializer, as they are written. */
export const argumentsAt = ({ node }: Event): Expression[] => (node as { args?: Expression[] }).args ?? [];

/** The names among them, such as a tag or a memory order. */
export const namesPassedTo = (event: Event): string[] =>
  argumentsAt(event).flatMap((argument) => (argument.kind === "name" ? argument.name : []));

/** It reads an atomic in the test of a `while`, as code does that waits for its turn. */
export function spins(event: Event): boolean {
  if (event.kind !== "access" || event.mode !== "read" || roleOf(event.type) !== "atomic") return false;
  const loop = event.context.loops.at(-1);
  return loop?.kind === "loop" && loop.style !== "for" && !!loop.condition && contains(loop.condition, event.node);
}

function operationsOfGuard(call: EventOf<"call">): LockOperation[] {
  const tags = namesPassedTo(call);
  if (tags.includes("defer_lock")) return [];
  const does = SHARED_GUARDS.has(call.name) ? "lock-shared" : "lock";
  const mutexes = (call.name === "std::scoped_lock" ? call.args : call.args.slice(0, 1)).map(objectIn);
  // A guard that adopts a lock takes the place of the call that locked.
  const steps: Locking[] = tags.includes("adopt_lock") ? ["unlock", does] : [does];
  return mutexes.flatMap((mutex) => steps.map((step) => ({ does: step, mutex })));
}

function operationsOfMethod(name: string, receiver: Value): LockOperation[] {
  const does = LOCKING_METHODS.get(name);
  const role = roleOf(receiver.type);
  if (!does || role === "smart-pointer" || (role === "guard" && name === "release")) return [];
  // An object of unknown type may be a weak pointer, whose `lock` is never followed by an `unlock`.
  return [{ does, mutex: receiver.place, isDoubtful: role !== "mutex" && role !== "guard" }];
}

/** What an event does to locks by way of the library. What a function of the repository does is for `model/threads`. */
export function lockOperationsOf(event: Event): LockOperation[] {
  if (event.kind === "access") {
    const stores = event.mode === "write" && (roleOf(event.type) === "atomic" || event.type.volatile);
    return stores || spins(event) ? [{ does: stores ? "signal" : "claim", mutex: event.place }] : [];
  }
  if (event.kind !== "call" || event.callee) return [];
  if (event.constructs) return roleOf(event.constructs) === "guard" ? operationsOfGuard(event) : [];
  if (event.receiver) return operationsOfMethod(event.name, event.receiver);
  const does = event.external ? LOCKING_FUNCTIONS.get(bareName(event.name)) : undefined;
  const mutexes = event.name.endsWith("::lock") ? event.args : event.args.slice(0, 1);
  return does ? mutexes.map((mutex) => ({ does, mutex: objectIn(mutex) ?? mutex.place })) : [];
}
