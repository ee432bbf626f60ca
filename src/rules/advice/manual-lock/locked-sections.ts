import { unique } from "../../../core/collections.js";
import { isAtLeast } from "../../../core/standard.js";
import type { Expression, Statement } from "../../../frontend/facts/code.js";
import { type Code, hasLabel, nodesOf } from "../../../frontend/facts/walk.js";
import type { SourceFile } from "../../../model/files/source-file.js";
import { contentOf } from "../../../model/library/library-types.js";
import type { Program } from "../../../model/program.js";
import type { Routine } from "../../../model/evaluate/routine.js";
import type { Type } from "../../../model/symbols/type.js";
import type { Rewrite } from "../../rule.js";
import {
  ensureInclude,
  freshName,
  hasDirectives,
  indentationAt,
  linesAt,
  movedText,
  remove,
  replace,
} from "../../support/editing.js";
import { code } from "../../support/wording.js";
import { writtenCode } from "../../../model/files/written-code.js";

/** The statements of one block from a `lock()` to its `unlock()`. */
export interface LockedSection {
  routine: Routine;
  mutex: Expression;
  /** The mutex is reached through a pointer. */
  isPointer: boolean;
  lock: Statement;
  inside: Statement[];
  unlock: Statement;
  after: Statement[];
}

interface Operation {
  locks: boolean;
  mutex: Expression;
  isPointer: boolean;
}

const METHODS = new Map(Object.entries({ lock: "unlock", Lock: "Unlock" }));
const POSIX_UNLOCK = "pthread_mutex_unlock";
export const UNLOCKS = [...METHODS.values(), POSIX_UNLOCK];

function operationOf(statement: Code): Operation | undefined {
  if (statement.kind !== "expression" || statement.inMacro || statement.expression.kind !== "call") return undefined;
  const { callee, args } = statement.expression;
  if (callee.kind === "name" && /^pthread_mutex_(un)?lock$/.test(callee.name) && args[0])
    return { locks: callee.name !== POSIX_UNLOCK, mutex: args[0], isPointer: true };
  if (callee.kind !== "member" || args.length > 0 || !/^(un)?lock$/i.test(callee.member.name)) return undefined;
  return { locks: METHODS.has(callee.member.name), mutex: callee.object, isPointer: Boolean(callee.arrow) };
}

function operationOn({ file }: Routine, mutex: Expression, statement: Code): Operation | undefined {
  const operation = operationOf(statement);
  return operation && writtenCode(file, operation.mutex) === writtenCode(file, mutex) ? operation : undefined;
}

function sectionsIn(routine: Routine, body: Statement[]): LockedSection[] {
  return body.flatMap((lock, index) => {
    const operation = operationOf(lock);
    if (!operation?.locks) return [];
    const { mutex, isPointer } = operation;
    const rest = body.slice(index + 1);
    const end = rest.findIndex((each) => operationOn(routine, mutex, each));
    const unlock = rest[end];
    if (!unlock || operationOf(unlock)?.locks) return [];
    return { routine, mutex, isPointer, lock, inside: rest.slice(0, end), unlock, after: rest.slice(end + 1) };
  });
}

/** The code between each `lock()` and `unlock()` of a file, whatever the type that they are called on. */
export function lockedSectionsIn({ usage }: Program, file: SourceFile): LockedSection[] {
  return unique(UNLOCKS.flatMap((name) => usage.routinesIn(file, name))).flatMap((routine) =>
    nodesOf(routine.head.code, "block").flatMap(({ body }) => sectionsIn(routine, body)),
  );
}

export function mutexTypeOf({ routine, mutex, isPointer }: LockedSection): Type {
  const type = routine.typeAt(mutex);
  return isPointer ? contentOf(type) : type;
}

/** A `return` that does the same with the lock held as without it. */
function isBareReturn(statement: Statement | undefined): boolean {
  return statement?.kind === "return" && (!statement.value || /^(literal|name)$/.test(statement.value.kind));
}

/** The `unlock()` before each early return. Undefined when the section works on the mutex in any other way. */
function earlyUnlocks({ routine, mutex, inside }: LockedSection): Statement[] | undefined {
  const all = nodesOf(inside, "expression").filter((each) => operationOn(routine, mutex, each));
  const leaves = (next: Statement | undefined): boolean => isBareReturn(next) || next?.kind === "throw";
  const early = nodesOf(inside, "block").flatMap(({ body }) =>
    body.filter((each, index) => operationOn(routine, mutex, each)?.locks === false && leaves(body[index + 1])),
  );
  return early.length === all.length ? early : undefined;
}

export function useGuard(section: LockedSection): Rewrite | undefined {
  const { routine, mutex, isPointer, lock, inside, unlock, after } = section;
  const { file } = routine;
  const type = mutexTypeOf(section);
  const early = earlyUnlocks(section);
  const whole = { start: lock.start, end: unlock.end };
  if (!early || !isAtLeast(file.standard, "c++11") || hasDirectives(file, whole)) return undefined;
  if (type.kind !== "external" || !/^(std::\w*mutex|Q\w*Mutex)$/.test(type.name)) return undefined;
  if (nodesOf(inside, "case", "label", "goto").length > 0) return undefined;
  const name = freshName(file, "guard", "held");
  const guard = `std::lock_guard<${type.name}> ${name}(${isPointer ? "*" : ""}${file.textOf(mutex)});`;
  const title = `Hold the lock with a ${code("std::lock_guard")}`;
  const include = ensureInclude(file, "mutex");
  const isAfterLabel = hasLabel(routine.parentOf(lock));
  if (!isAfterLabel && (after.length === 0 || (after.length === 1 && isBareReturn(after[0])))) {
    const removed = [...early, unlock].map((each) => remove(file.at(each)));
    return { safety: "unsafe", title, changes: [...include, replace(file.at(lock), guard), ...removed] };
  }
  // A block of its own would hide what the section declares from the code after it.
  const later = new Set(nodesOf(after, "name").map((each) => each.name));
  const hides = (each: Statement): boolean =>
    each.kind === "declaration" && each.variables.some((variable) => variable.bindings ?? later.has(variable.name));
  if (early.length > 0 || inside.some(hides)) return undefined;
  const moved = movedText(file, { start: lock.end, end: unlock.start }, 1).trimEnd();
  const block = `${linesAt(file, lock.start, ["{", `\t${guard}`])}${moved}\n${indentationAt(file, lock.start)}}`;
  return { safety: "unsafe", title, changes: [...include, replace(file.at(whole), block)] };
}
