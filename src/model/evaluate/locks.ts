import type { Node } from "../../frontend/facts/code.js";
import { LOCK_FUNCTIONS, UNLOCK_FUNCTIONS } from "../library/library-functions.js";
import { libraryTraits, roleOf } from "../library/library-types.js";
import { type Call, type Local, type Lock, pointee, samePlace, type Value } from "./event.js";
import type { Routine } from "./routine.js";
import { typeKey } from "../symbols/type.js";
import type { Frame } from "./frame.js";

/** Projects have their own mutexes, which end in calls that we cannot see. Their names are all there is to go by. */
const LOCKING_WORDS = new Set(["lock", "rdlock", "wrlock", "trylock", "spinlock", "synchronized", "held"]);
const UNLOCKING_WORDS = new Set(["unlock", "rdunlock", "wrunlock"]);
const GUARD_WORDS = new Set([...LOCKING_WORDS, "locker", "locked", "autolock", "mutex", "critical", "guard"]);
const DEEPEST_LOCK = 3;

const wordsIn = (name: string): string[] =>
  name.split(/[^A-Za-z]+|(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])/).map((word) => word.toLowerCase());
const mentionsAny = (name: string, words: ReadonlySet<string>): boolean =>
  wordsIn(name).some((word) => words.has(word));

function effectOf({ name, receiver, constructs }: Call, inLoop: boolean): "lock" | "unlock" | undefined {
  if (constructs || !/lock|held|sync|acquire|release|enter|leave|wait|post|test_and|exchange/i.test(name))
    return undefined;
  const role = receiver && roleOf(receiver.type);
  if (role === "atomic") return inLoop && /^(test_and_set|exchange|compare_exchange)/.test(name) ? "lock" : undefined;
  if (role !== undefined && role !== "mutex" && role !== "guard") return undefined;
  if (UNLOCK_FUNCTIONS.has(name) || mentionsAny(name, UNLOCKING_WORDS)) return "unlock";
  const isOnMutex =
    receiver !== undefined && (mentionsAny(typeKey(receiver.type), GUARD_WORDS) || /^acquire$/i.test(name));
  if (/^(release|leave)/i.test(name)) return isOnMutex || mentionsAny(name, LOCKING_WORDS) ? "unlock" : undefined;
  if (LOCK_FUNCTIONS.has(name) || mentionsAny(name, LOCKING_WORDS)) return "lock";
  return isOnMutex && /^(acquire|enter)/i.test(name) ? "lock" : undefined;
}

const mutexOf = (value: Value | undefined): Lock["mutex"] =>
  value && (value.type.kind === "pointer" ? pointee(value) : value.place);

/** Updates the locks that are held after a call. */
export function trackLocking(frame: Frame, call: Call, node: Node): void {
  const effect = effectOf(call, frame.context.loops.length > 0);
  if (!effect) return;
  const { locks } = frame.context;
  const mutex = mutexOf(call.receiver ?? call.args[0]);
  const guard =
    mutex?.root !== "this" &&
    mutex?.root.kind === "local" &&
    mutex.root.storage === "automatic" &&
    mutex.path.length === 0 &&
    !mutex.root.parameter
      ? mutex.root
      : undefined;
  if (effect === "lock") {
    frame.context = { ...frame.context, locks: [...locks, { node, mutex, guard }] };
    return;
  }
  const released =
    locks.findLast((lock) => samePlace(lock.mutex, mutex) || (guard && lock.guard === guard)) ??
    locks.findLast((lock) => !lock.guard);
  frame.context = { ...frame.context, locks: locks.filter((lock) => lock !== released) };
}

function takesLock(routine: Routine | undefined, depth = 0): boolean {
  if (!routine || depth > DEEPEST_LOCK) return false;
  return routine.eventsOf("call").some((call) => {
    if (call.constructs && roleOf(call.constructs) === "guard")
      return routine.kind === "constructor" && call.receiver?.place?.root === "this";
    return (
      effectOf(call, call.context.loops.length > 0) === "lock" ||
      (call.receiver?.place?.root === "this" && takesLock(call.callee, depth + 1))
    );
  });
}

function isGuard(frame: Frame, { type, name, variable }: Local, made: Call | undefined): boolean {
  if (libraryTraits(type)) return roleOf(type) === "guard";
  if (type.kind === "class") {
    const lineage = frame.program.classes.lineageOf(type);
    const isLockByName =
      mentionsAny(type.symbol.name, GUARD_WORDS) &&
      !/^(scope|exit)_?guard$/i.test(type.symbol.name) &&
      Boolean(made?.args.length);
    const wraps = lineage.some(({ symbol }) =>
      frame.program.classes.fieldsOf(symbol).some((field) => roleOf(frame.program.types.ofVariable(field)) === "guard"),
    );
    return (
      wraps ||
      isLockByName ||
      (lineage.some(({ symbol }) => frame.program.classes.destructorOf(symbol)) && takesLock(made?.callee))
    );
  }
  const isOpaque = type.kind === "external" || type.kind === "unknown" || type.kind === "parameter";
  const written = variable?.type.kind === "named" ? variable.type.name.name : "";
  return isOpaque && mentionsAny(`${type.kind === "unknown" ? "" : type.name} ${written} ${name}`, GUARD_WORDS);
}

/** Takes a lock if the variable just declared is a guard. `made` is the call that constructed it. */
export function trackGuard(frame: Frame, local: Local, made: Call | undefined, node: Node): void {
  const defers = local.variable?.initializer?.args.some(
    (argument) => argument.kind === "name" && argument.name === "defer_lock",
  );
  if (defers || local.storage !== "automatic" || !isGuard(frame, local, made)) return;
  frame.context = {
    ...frame.context,
    locks: [...frame.context.locks, { node, mutex: mutexOf(made?.args[0]), guard: local }],
  };
}
