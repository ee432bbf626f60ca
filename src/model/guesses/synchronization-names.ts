/**
 * Guesses about code that we cannot see, such as an operating system's or another library's. Each can only remove a
 * finding: what may be a lock or a wait counts as one.
 */
import { hasAnyOf } from "./name-words.js";
import { describeType, type Type } from "../symbols/type.js";

const namesLock = hasAnyOf("lock rdlock wrlock trylock spinlock synchronized held");
const namesUnlock = hasAnyOf("unlock rdunlock wrunlock");
const namesMutex = hasAnyOf("lock locker locked autolock spinlock synchronized mutex critical guard semaphore");
const takes = hasAnyOf("acquire enter take");
const givesBack = hasAnyOf("release leave exit give");

/** Every platform has mutexes of its own, and nearly all name their functions alike. `owner` is a method's class. */
export function guessLocking(name: string, owner?: Type): "lock" | "unlock" | undefined {
  const isOfMutex = (): boolean => namesMutex(`${owner ? describeType(owner) : ""} ${name}`);
  if (namesUnlock(name) || (givesBack(name) && isOfMutex())) return "unlock";
  return namesLock(name) || (takes(name) && isOfMutex()) ? "lock" : undefined;
}

/** The same goes for their guards, and for the variables that hold one. */
export const isNamedLikeGuard = namesMutex;

/** Thread pools and events from outside have many ways to wait for other threads, and say so in their names. */
export const isNamedLikeWait = hasAnyOf("wait await join acquire barrier");

/** A barrier is a few lines of assembly, which each project wraps under a name of its own. */
export const isNamedLikeFence = (name: string): boolean => /(?<!signal_)fence|barrier/i.test(name);

/** A function that is handed code, and is named like this, runs it once or under its own lock. */
export const isNamedLikeSerializer = hasAnyOf("once lock locked sync synchronize synchronized");

/** Clang's thread-safety attributes come in macros whose names vary, and which expand to nothing for other compilers. */
export const saysCallerLocks = (annotation: string): boolean => /locks_required|requires/i.test(annotation);
export const saysLockIsHeld = (annotation: string): boolean => /assert_\w*(lock|capability)/i.test(annotation);

/** A macro that chooses between builds with and without threads says so, though no build file that we read may set it. */
export const saysThreads = (macro: string): boolean => /THREAD(?!_?LOCAL)|OPENMP/.test(macro) && !/PTHREAD/.test(macro);
export const saysWithout = hasAnyOf("no not non without single disable disabled");
