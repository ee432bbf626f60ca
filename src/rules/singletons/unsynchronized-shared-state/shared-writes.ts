import { groupBy, remembered } from "../../../core/collections.js";
import type { Expression } from "../../../frontend/facts/code.js";
import { contains, nodesOf } from "../../../frontend/facts/walk.js";
import type { SourceFile } from "../../../model/files/source-file.js";
import { libraryTraits, roleOf } from "../../../model/library/library-types.js";
import type { Program } from "../../../model/program.js";
import { memoized } from "../../../model/reuse/memo.js";
import { type Event, type EventOf, type Place, samePlace, staticRoot } from "../../../model/evaluate/event.js";
import { type Activation, callsTo, reach, type Reached } from "../../../model/summaries/reach.js";
import type { Routine } from "../../../model/evaluate/routine.js";
import { accessorsOf } from "../../../model/singletons/accessors.js";
import { singletonOf } from "../../../model/singletons/singletons.js";
import { isScalar } from "../../../model/symbols/type.js";
import { lazyTestsIn } from "../../../model/threads/lazy-tests.js";
import { demandsLock, holdsLock } from "../../../model/threads/protection.js";
import { type Launch, launchesIn, overlap } from "../../../model/threads/launches.js";

export interface Write extends Reached<EventOf<"access">> {
  place: Place;
}

/** A write with no lock that two threads can be at together. */
export interface Race {
  launch: Launch;
  write: Write;
  /** The call that starts the other thread, or that does the same work meanwhile. */
  rival: EventOf<"call">;
}

/** Further from a thread's entry than this, some protocol that we cannot see is likelier than a race. */
const DEEPEST_CALL = 8;

const SYNCHRONIZES = /wait|acquire|barrier|exchange|test_and_set|^__sync_|^__atomic_|Interlocked/i;

/** Whether a routine returns with a lock held, or waits for its turn. */
function takesTurn(program: Program, event: Event): boolean {
  if (event.kind !== "call") return false;
  if (SYNCHRONIZES.test(event.name) && !/^(std::)?exchange$/.test(event.receiver ? "" : event.name)) return true;
  return event.callee?.kind === "function" && returnsLocked(program, event.callee);
}

const returnsLocked = memoized((_: Program, routine: Routine): boolean => {
  const calls = routine.eventsOf("call");
  const locks = calls.some(({ name }) => /(^|_)lock$|^EnterCritical/.test(name) || SYNCHRONIZES.test(name));
  return locks && !calls.some(({ name }) => /unlock|^LeaveCritical/.test(name));
});

/** `id == 0` on something that each thread is given, or a ticket from an atomic, lets only one of them through. */
function picksOneThread(test: Expression, routine: Routine, isEntry: boolean): boolean {
  const isAtomic = (node: Expression): boolean =>
    roleOf(routine.valueAt(node)?.type ?? { kind: "unknown" }) === "atomic";
  const isOwn = (node: Expression): boolean => {
    const [variable, type] = [routine.variableNamedBy(node), routine.valueAt(node)?.type];
    if (!variable || variable.storage === "static" || type?.kind !== "builtin") return false;
    if (variable.kind === "local" && variable.variable && variable.owner === routine)
      return /id$|index|rank/i.test(variable.name);
    return isEntry || /id$|index|rank/i.test(variable.name);
  };
  const comparisons = nodesOf(test, "binary").filter(({ op }) => op === "==" || op === "!=");
  return (
    isOwn(test.kind === "unary" ? test.operand : test) ||
    comparisons.some(
      (each) =>
        isOwn(each.left) ||
        isOwn(each.right) ||
        nodesOf(each, "name").some((name) => isAtomic(name) || /get_id|pthread_self|gettid/.test(name.name)),
    )
  );
}

const hasFixedIndex = ({ routine, node }: Event): boolean =>
  nodesOf(routine.head.code, "index").some(
    (each) =>
      each === node &&
      each.index.kind === "literal" &&
      each.object.kind === "name" &&
      routine.variableNamedBy(each.object)?.storage === "static",
  );

/** All elements have one place, so only the same code is known to write the same one. */
const collide = (first: Write, second: Write): boolean =>
  samePlace(first.place, second.place) && (!first.place.path.includes("[]") || first.event === second.event);

class Search {
  constructor(private readonly program: Program) {}

  /** The unguarded writes to statics that some calls lead to. Each of them is made by the callee of the one before. */
  writesBehind(calls: Launch["calls"]): Write[] {
    const { routine } = calls[0];
    const owner = routine.head.thisType && singletonOf(this.program, routine.head.thisType.symbol);
    const depthOf = (activation: Activation): number => callsTo(activation).length - calls.length;
    const follows = (call: EventOf<"call">, activation: Activation, callee: Routine): boolean => {
      const depth = depthOf(activation);
      if (depth < 0) return call === calls.at(depth);
      return call.timing === "now" && depth < DEEPEST_CALL && !demandsLock(callee) && !this.isGuarded(call, depth);
    };
    const writes: Write[] = [];
    for (const { event, activation, place } of reach(this.program, routine, {
      follows,
      object: owner?.isSole ? owner.accessor.object : undefined,
    })) {
      if (event.kind !== "access" || event.mode !== "write" || !place || !this.isShared(event, place)) continue;
      const depth = depthOf(activation);
      if (depth >= 0 && !this.isGuarded(event, depth)) writes.push({ event, activation, place });
    }
    return writes;
  }

  /** The same object for every thread, and of a type that is known not to guard itself. */
  private isShared(write: EventOf<"access">, { root, path }: Place): boolean {
    const { type, node, routine } = write;
    if (!staticRoot({ root, path })) return false;
    const steps =
      path[0] === "*" && root !== "this" && accessorsOf(this.program, root).length > 0 ? path.slice(1) : path;
    // Threads often each have an element of their own, and an index is not known.
    const named = steps.at(-1) === "[]" && hasFixedIndex(write) ? steps.slice(0, -1) : steps;
    if (named.some((step) => typeof step === "string")) return false;
    if (isScalar(type) || type.kind === "array" || type.kind === "class") return true;
    if (!libraryTraits(type) || /^(atomic|mutex|guard|thread)$/.test(roleOf(type) ?? "")) return false;
    // `map[key]` that is only read changes nothing while the key is there.
    const lookup = nodesOf(routine.head.code, "index").find(({ object }) => object === node);
    return !lookup || routine.eventsOf("access").some((each) => each.mode === "write" && contains(each.node, lookup));
  }

  private isGuarded(event: Event, depth: number): boolean {
    if (holdsLock(event)) return true;
    const { routine, context, node } = event;
    const before = routine.events.slice(0, routine.events.indexOf(event));
    const spins = (each: Event): boolean =>
      each.kind === "access" &&
      roleOf(each.type) === "atomic" &&
      each.context.loops.some((loop) => !contains(loop, node) && loop.kind === "loop" && loop.style !== "for");
    return (
      context.conditions.some((test) => picksOneThread(test, routine, depth === 0)) ||
      before.some((each) => spins(each) || takesTurn(this.program, each)) ||
      context.conditions.some((test) => lazyTestsIn(this.program, routine).has(test))
    );
  }
}

/** The races between threads that one routine of a file has running together. */
export function* racesIn(program: Program, file: SourceFile): Generator<Race> {
  const groups = [...groupBy(launchesIn(program, file), ({ calls }) => calls[0].routine).values()];

  const search = new Search(program);
  const known = new Map<Launch, Write[]>();
  const writesOf = (launch: Launch): Write[] => remembered(known, launch, () => search.writesBehind(launch.calls));
  for (const launches of groups) {
    for (const launch of launches) {
      for (const other of launches.filter((each) => overlap(launch, each))) {
        for (const write of writesOf(launch))
          if (writesOf(other).some((each) => collide(each, write))) yield { launch, write, rival: other.calls[0] };
      }
      const entry = launch.calls.at(-1)?.callee;
      const direct = launch.during.find(
        (event): event is EventOf<"call"> =>
          event.kind === "call" && event.timing === "now" && entry !== undefined && event.callee === entry,
      );
      if (!direct || holdsLock(direct)) continue;
      const own = search.writesBehind([direct]);
      for (const write of writesOf(launch))
        if (own.some((each) => collide(each, write))) yield { launch, write, rival: direct };
    }
  }
}
