import { groupBy, remembered } from "../../../core/collections.js";
import type { ExpressionOf } from "../../../frontend/facts/code.js";
import { contains } from "../../../frontend/facts/walk.js";
import { type Event, type EventOf, extend, type Place, samePlace, staticRoot } from "../../../model/evaluate/event.js";
import { localObjectOf, spins } from "../../../model/evaluate/locks.js";
import type { Routine } from "../../../model/evaluate/routine.js";
import type { SourceFile } from "../../../model/files/source-file.js";
import { libraryTraits, roleOf } from "../../../model/library/library-types.js";
import type { Program } from "../../../model/program.js";
import { memoized } from "../../../model/reuse/memo.js";
import { accessorsOf } from "../../../model/singletons/accessors.js";
import { singletonOf } from "../../../model/singletons/singletons.js";
import { effects } from "../../../model/summaries/effects.js";
import { type Effect, eventsTo } from "../../../model/summaries/witness.js";
import { isScalar } from "../../../model/symbols/type.js";
import { holdsLock } from "../../../model/threads/held-locks.js";
import { type Launch, launchesIn, overlap } from "../../../model/threads/launches.js";
import { lazyTestsIn } from "../../../model/threads/lazy-initialization.js";
import { locksTakenBy } from "../../../model/threads/lock-steps.js";
import { demandsLock } from "../../../model/threads/protection.js";
import { takesTicket, testsOwnNumber } from "../../../model/threads/tickets.js";
import { waits } from "../../../model/threads/waits.js";
import { indexingOf } from "../../../model/usage/surroundings.js";

export interface Write extends Effect<EventOf<"access">> {
  place: Place;
}

/** A write with no lock that two threads can be at together. */
export interface Race {
  launch: Launch;
  write: Write;
  /** The call that starts the other thread, or that does the same work meanwhile. */
  rival: EventOf<"call">;
  /** What that one writes to the same place. */
  rivalWrites: Write[];
}

function hasFixedIndex({ routine, node }: Event): boolean {
  const { index, object } = node as Partial<ExpressionOf<"index">>;
  return index?.kind === "literal" && object?.kind === "name" && routine.variableNamedBy(object)?.storage === "static";
}

/** All elements have one place, so only the same code is known to write the same one. */
const collide = (first: Write, second: Write): boolean =>
  samePlace(first.place, second.place) && (!first.place.path.includes("[]") || first.event === second.event);

/** Of a type that is known not to guard itself. */
function changesPlainData(access: EventOf<"access">): boolean {
  const { type, routine, place } = access;
  if (isScalar(type) || type.kind === "array" || type.kind === "class") return true;
  if (!libraryTraits(type) || /^(atomic|mutex|guard|thread)$/.test(roleOf(type) ?? "")) return false;
  // While the key is there, `map[key]` changes nothing. What counts is a write to the element itself.
  const lookup = indexingOf(access);
  const isToElement = (each: EventOf<"access">): boolean =>
    each.place.root === place.root &&
    !each.place.path.slice(place.path.length).includes("*") &&
    roleOf(each.type) !== "atomic";
  return (
    !lookup ||
    routine.eventsOf("access").some((each) => each.mode === "write" && contains(each.node, lookup) && isToElement(each))
  );
}

/** The same object for every thread. */
function isShared(program: Program, { event, place: { root, path } }: Write): boolean {
  if (root === "this" || !staticRoot({ root, path })) return false;
  const steps = path[0] === "*" && accessorsOf(program, root).length > 0 ? path.slice(1) : path;
  // Threads often each have an element of their own, and an index is not known.
  const named = steps.at(-1) === "[]" && hasFixedIndex(event) ? steps.slice(0, -1) : steps;
  return named.every((step) => typeof step !== "string");
}

/** The events of a routine that other threads may be kept from: all that follow a wait, a swap or a semaphore. */
const eventsInTurn = memoized((program: Program, { events }: Routine): Set<Event> => {
  const isTurn = (event: Event): boolean =>
    event.kind === "call" &&
    (waits(program, event) || locksTakenBy(program, event).some(({ does }) => does === "claim"));
  const first = events.findIndex(isTurn);
  const loops = events.filter(spins).flatMap(({ context }) => context.loops.slice(-1));
  return new Set(
    events.filter(({ node }, index) => (first >= 0 && index > first) || loops.some(({ end }) => end <= node.start)),
  );
});

function isGuarded(program: Program, event: Event): boolean {
  const { routine, context } = event;
  return (
    eventsInTurn(program, routine).has(event) ||
    holdsLock(program, event) ||
    takesTicket(program, event) ||
    context.conditions.some((test) => lazyTestsIn(program, routine).has(test))
  );
}

const unguardedWrites = effects<Program, EventOf<"access">>({
  select: (event, program) =>
    event.kind === "access" &&
    event.mode === "write" &&
    !localObjectOf(event.place) &&
    changesPlainData(event) &&
    !isGuarded(program, event) &&
    event,
  follows: (call, callee, program) => call.timing === "now" && !demandsLock(callee) && !isGuarded(program, call),
});

/** The unguarded writes to statics that some calls lead to. Each of them is made by the callee of the one before. */
function writesBehind(program: Program, calls: Launch["calls"]): Write[] {
  const { outermost, head } = calls[0].routine;
  const owner = head.thisType && singletonOf(program, head.thisType.symbol);
  const instance = owner?.isSole ? owner.accessor.object : undefined;
  const toMembers = instance ? unguardedWrites(program).along(calls, outermost) : [];
  return [
    ...unguardedWrites(program).along(calls),
    ...toMembers.map((write) => ({ ...write, place: extend(instance, ...(write.place?.path ?? [])) })),
  ]
    .filter((write): write is Write => write.place !== undefined)
    .filter((write) => isShared(program, write) && !testsOwnNumber(program, eventsTo(write).slice(calls.length)));
}

/** The races between threads that one routine of a file has running together. */
export function* racesIn(program: Program, file: SourceFile): Generator<Race> {
  const known = new Map<Launch, Write[]>();
  const writesOf = (launch: Launch): Write[] => remembered(known, launch, () => writesBehind(program, launch.calls));
  const racesWith = (launch: Launch, rival: EventOf<"call">, theirs: Write[]): Race[] =>
    writesOf(launch)
      .map((write) => ({ launch, write, rival, rivalWrites: theirs.filter((each) => collide(each, write)) }))
      .filter(({ rivalWrites }) => rivalWrites.length > 0);
  for (const launches of groupBy(launchesIn(program, file), ({ calls }) => calls[0].routine).values()) {
    for (const launch of launches) {
      for (const other of launches.filter((each) => overlap(launch, each))) {
        yield* racesWith(launch, other.calls[0], writesOf(other));
      }
      const entry = launch.calls.at(-1)?.callee;
      const direct = launch.during.find(
        (event): event is EventOf<"call"> =>
          event.kind === "call" && event.timing === "now" && entry !== undefined && event.callee === entry,
      );
      if (!direct || holdsLock(program, direct)) continue;
      yield* racesWith(launch, direct, writesBehind(program, [direct]));
    }
  }
}
