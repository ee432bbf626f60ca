/** The locks that a routine itself holds at one of its events. Where paths differ it holds those of any of them. */
import { contains, jumpsAway } from "../../frontend/facts/walk.js";
import type { Event, EventOf } from "../evaluate/event.js";
import { localObjectOf, spins } from "../evaluate/locks.js";
import { isNamedLikeGuard } from "../guesses/synchronization-names.js";
import { roleOf } from "../library/library-types.js";
import { Memo } from "../reuse/memo.js";
import { describeType } from "../symbols/type.js";
import type { UsageModel } from "../usage/usage-model.js";
import { blocksAround, type LockStep, locksTakenBy, releasesBy, undoes } from "./lock-steps.js";
import { endsUnseen, isUnseenType, wrapsUnseenCode } from "./unseen-code.js";

/** No code touches it between its construction and its destruction, so it is there for what those two do. */
function isNeverUsed({ local, routine, node }: EventOf<"declare">): boolean {
  const isUse = (event: Event): boolean =>
    event.kind === "access"
      ? event.place.root === local && !contains(local.variable ?? node, event.node)
      : event.kind === "call" && event.receiver?.place?.root === local && !contains(local.variable ?? node, event.node);
  return !routine.allEvents.some(isUse);
}

/** The lock of a guard whose constructor shows none: unseen code has made it, or does its locking. */
function lockOfDeclared(program: UsageModel, event: EventOf<"declare">): LockStep[] {
  const { local, routine } = event;
  const { type, variable } = local;
  if (local.storage !== "automatic" || !variable || local.value?.callable) return [];
  const lock: LockStep = { does: "lock", event, guard: local };
  const constructions = (): EventOf<"call">[] =>
    routine.eventsOf("call").filter(({ constructs, node }) => constructs && contains(variable, node));
  if (roleOf(type) === "guard") return constructions().length > 0 ? [] : [lock];
  const hasDestructor =
    type.kind === "class" && program.classes.lineageOf(type).some(({ symbol }) => program.classes.destructorOf(symbol));
  if (!hasDestructor && !isUnseenType(type)) return [];
  const isGuess = !isNeverUsed(event);
  const written = variable.type.kind === "named" ? variable.type.name.name : "";
  if (isGuess && !isNamedLikeGuard(`${describeType(type)} ${written} ${local.name}`)) return [];
  const destructor = type.kind === "class" ? program.routines.ofDestructor(type, routine.file) : undefined;
  const isUnseen =
    !hasDestructor ||
    ((!destructor || wrapsUnseenCode(program, destructor)) &&
      constructions().some((call) => endsUnseen(program, call)));
  return isUnseen ? [{ ...lock, isGuess }] : [];
}

const newMemo = (): Memo<Event, LockStep[]> => new Memo();

/** Each lock that is taken up to an event, whatever has become of it. */
function locksTakenBefore(program: UsageModel, event: Event): LockStep[] {
  const { events } = event.routine;
  const takenBy = (each: Event): LockStep[] =>
    each.kind === "declare" ? lockOfDeclared(program, each) : locksTakenBy(program, each);
  return events
    .slice(0, events.indexOf(event))
    .flatMap((each) => (each.kind === "access" ? takenBy(each) : program.own(newMemo).get(each, () => takenBy(each))));
}

/** Whether control can get from one event to a later one, with no `return` or other branch in the way. */
export function mayLeadTo(first: Event, second: Event): boolean {
  const around = blocksAround(second);
  const loop = first.context.loops.at(-1);
  // A `break` or a `continue` comes out after its loop.
  const canJumpThere = loop !== undefined && !second.context.loops.includes(loop);
  return blocksAround(first).every(
    (block) =>
      !block.branch ||
      around.includes(block) ||
      (!around.some(({ branch, outer }) => branch && outer === block.outer) &&
        (canJumpThere || !jumpsAway(block.branch))),
  );
}

/** Whether the guard is still there, and control can get from the lock to the event. */
function lastsUntil({ event: taken, guard, temporaryIn }: LockStep, event: Event): boolean {
  const declared = guard && event.routine.eventsOf("declare").find(({ local }) => local === guard);
  if (declared && !blocksAround(event).includes(declared.context.block)) return false;
  if (temporaryIn && (temporaryIn === "return" || !contains(temporaryIn, event.node))) return false;
  const loop = spins(taken) ? taken.context.loops.at(-1) : undefined;
  return !(loop && event.context.loops.includes(loop)) && mayLeadTo(taken, event);
}

/** A mutex that each call makes for itself, and shows to no lambda, keeps nobody out. */
function isPrivate({ types }: UsageModel, { mutex, event: { routine } }: LockStep): boolean {
  const local = localObjectOf(mutex);
  if (local?.owner !== routine || routine.behaviour.nested.some(({ kind }) => kind === "lambda")) return false;
  const isInside = mutex?.path.every((step) => typeof step === "object" && !("to" in types.ofVariable(step)));
  return Boolean(isInside) && (roleOf(local.type) === "mutex" || mutex?.path.length !== 0);
}

/** In the order in which they were taken. */
export function locksAt(program: UsageModel, event: Event): LockStep[] {
  const { events } = event.routine;
  return locksTakenBefore(program, event).filter((lock) => {
    if (!lastsUntil(lock, event) || isPrivate(program, lock)) return false;
    const releases = (each: Event): boolean => releasesBy(program, each).some((release) => undoes(release, lock));
    const onTheWay = [...blocksAround(lock.event), ...blocksAround(event)];
    const isSure = (each: Event): boolean => blocksAround(each).every((at) => !at.branch || onTheWay.includes(at));
    const index = events.indexOf(event);
    if (events.slice(events.indexOf(lock.event) + 1, index).some((each) => isSure(each) && releases(each)))
      return false;
    const declared = lock.guard && event.routine.eventsOf("declare").find(({ local }) => local === lock.guard);
    const isSurelyLock = lock.does !== "claim" && !lock.isDoubtful;
    return isSurelyLock || (declared && isNeverUsed(declared)) || events.slice(index + 1).some(releases);
  });
}

/** A write under nothing but a reader's lock, which lets other readers in. */
export function writesAsReader(program: UsageModel, event: Event): boolean {
  const locks = event.kind === "access" && event.mode === "write" ? locksAt(program, event) : [];
  return locks.some(({ does }) => does === "lock-shared") && locks.every(({ does }) => does === "lock-shared");
}

/** Whether a lock, or an OpenMP construct, keeps other threads from an event. */
export function holdsLock(program: UsageModel, event: Event): boolean {
  const { routine, node } = event;
  if (locksAt(program, event).length > 0) return !writesAsReader(program, event);
  return routine.file
    .directivesIn({ start: routine.head.code[0]?.start ?? node.start, end: node.start })
    .some((each) => each.kind === "other" && /^pragma\s+omp\s+(critical|single|master|atomic)/.test(each.text));
}
