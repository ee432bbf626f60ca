import { only, unique } from "../../../core/collections.js";
import { isAtLeast } from "../../../core/standard.js";
import type { Layout } from "../../../frontend/facts/code.js";
import { contains, hasLabel, nodesOf } from "../../../frontend/facts/walk.js";
import { tokenize } from "../../../frontend/syntax/lexer.js";
import { holdsLock, locksAt } from "../../../model/threads/held-locks.js";
import { locksTakenBy } from "../../../model/threads/lock-steps.js";
import { isLibraryCall } from "../../../model/threads/unseen-code.js";
import { waits } from "../../../model/threads/waits.js";
import { SLEEPS } from "../../../model/library/library-threads.js";
import { layoutsOf } from "../../../model/usage/variables.js";
import type { Race } from "./shared-writes.js";
import { mayRunOnThread } from "../../../model/threads/launches.js";
import type { Location, SourceFile } from "../../../model/files/source-file.js";
import { roleOf } from "../../../model/library/library-types.js";
import type { Program } from "../../../model/program.js";
import { type EventOf, type Variable } from "../../../model/evaluate/event.js";
import { effects } from "../../../model/summaries/effects.js";
import type { Routine } from "../../../model/evaluate/routine.js";
import { singletonOf } from "../../../model/singletons/singletons.js";
import { isBuiltin, isIntegral, typeKey } from "../../../model/symbols/type.js";
import { eventsIn } from "../../../model/usage/usage.js";
import type { Change, Rewrite } from "../../rule.js";
import { isPlain } from "../../support/declaration-text.js";
import { ensureInclude, freshName, hasDirectives, insert, linesAt, replace } from "../../support/editing.js";
import { occurrencesOf } from "../../support/occurrences.js";
import { code, nameOf } from "../../support/wording.js";

type Access = EventOf<"access">;

/** Makes a counter or a flag atomic, or else locks the code that uses the variable. */
export function synchronize(program: Program, race: Race, variable: Variable): Rewrite | undefined {
  const { usage, mentions } = program;
  if (!isAtLeast(variable.location.file.standard, "c++11") || mentions.unreadFiles(variable.name).length > 0)
    return undefined;
  const accesses = eventsIn(usage.routinesUsing(variable), "access").filter(
    ({ place }) => place.root === variable || place.path.some((step) => step === variable),
  );
  if (!accesses.includes(race.write.event)) return undefined;
  return makeAtomic(program, variable, accesses) ?? addGuard(program, race, variable, accesses);
}

/** Whether the write is one operation that `std::atomic` has, and rests on no earlier read. */
function isOneStep(write: Access, reads: Access[], writes: Access[]): boolean {
  const parent = write.routine.parentOf(write.node);
  const own = reads.filter(
    ({ routine, node }) => routine === write.routine && !writes.some((each) => each.node === node),
  );
  if (write.context.conditions.some((test) => own.some(({ node }) => contains(test, node)))) return false;
  if (parent?.kind === "assign" && parent.op === "=") return own.length === 0;
  const counts = (parent?.kind === "unary" || parent?.kind === "assign") && /^(\+\+|--|[-+|&^]=)$/.test(parent.op);
  // `++n; return n;` would no longer race, and still give two callers one number.
  return counts && !isBuiltin(write.type, "bool") && own.length === 0;
}

function declareAtomic(file: SourceFile, layout: Layout): Change[] {
  const tail = { start: layout.nameSpan.end, end: layout.end };
  const value = /^\s*=\s*([^{][^]*?)\s*;$/.exec(file.textOf(tail))?.[1];
  return [
    ...ensureInclude(file, "atomic"),
    replace(file.at(layout.typeSpan), `std::atomic<${file.textOf(layout.typeSpan)}>`),
    ...(value === undefined ? [] : [replace(file.at(tail), `{${value}};`)]),
  ];
}

/** In `decltype`, `sizeof` and the like a name stands for its type, which is about to change. */
function isOnlyAccessed(program: Program, variable: Variable, accesses: Access[]): boolean {
  const isAccess = ({ file, end }: Location): boolean =>
    accesses.some(({ routine, node }) => routine.file === file && node.end === end);
  if (variable.kind === "variable") return occurrencesOf(program, variable)?.every(isAccess) ?? false;
  const { file, end: from } = variable.location;
  const rest = file.textOf({ start: from, end: variable.owner.outermost.head.definition?.fact.end ?? from });
  return tokenize(rest).every(
    ({ text, start, end }) => text !== variable.name || isAccess(file.at({ start: from + start, end: from + end })),
  );
}

function makeAtomic(program: Program, variable: Variable, accesses: Access[]): Rewrite | undefined {
  const type = program.types.ofVariable(variable);
  if (type.kind !== "builtin" || !isIntegral(type) || type.volatile) return undefined;
  const owner = variable.kind === "variable" && variable.storage === "field" ? variable.parent : undefined;
  // An atomic member makes its class impossible to copy.
  if (owner?.kind === "class" && !singletonOf(program, owner)) return undefined;
  const homes = layoutsOf(variable);
  const reads = accesses.filter(({ mode }) => mode === "read");
  const writes = accesses.filter(({ mode }) => mode === "write");
  const isNamed = ({ routine, node }: Access): boolean =>
    !node.inMacro && routine.file.textOf(node).endsWith(variable.name);
  if (reads.length + writes.length < accesses.length || !accesses.every(isNamed)) return undefined;
  if (!writes.every((write) => isOneStep(write, reads, writes))) return undefined;
  if (!homes.every(({ file, fact }) => isPlain(file, fact))) return undefined;
  if (!isOnlyAccessed(program, variable, accesses)) return undefined;
  const declarations = homes.flatMap(({ file, fact }) => declareAtomic(file, fact));
  // Where no type is asked for, an atomic does not convert to its value by itself.
  const loads = reads.filter(
    (read) =>
      !writes.some(({ node }) => node === read.node) &&
      !/^(binary|unary|if|loop|cast)$/.test(read.routine.parentOf(read.node)?.kind ?? ""),
  );
  return {
    safety: "unsafe",
    title: `Make ${nameOf(variable)} atomic`,
    changes: [...declarations, ...loads.map(({ routine, node }) => insert(routine.file, node.end, ".load()"))],
  };
}

/** What must not happen under a new lock: more locking, waiting, unknown code, and a call back. A call's label is its callee. */
const riskyUnderLock = effects<Program>({
  select: (event, program) =>
    event.kind === "call" &&
    (locksTakenBy(program, event).length > 0 ||
      waits(program, event) ||
      isLibraryCall(event, SLEEPS) ||
      event.through !== undefined ||
      event.callee),
});

/** The declaration of a guard on the mutex that other code holds for the variable, if `routine` can name it. */
function guardOn(program: Program, locked: Access[], routine: Routine, name: string): string | undefined {
  const mutexes = locked.map((access) => locksAt(program, access).at(-1)?.mutex);
  const mutex = only(unique(mutexes.map((place) => place?.path.at(-1) ?? place?.root)));
  const home = routine.outermost.head.definition;
  if (typeof mutex !== "object" || mutex.kind !== "variable" || !home) return undefined;
  const type = program.types.ofVariable(mutex);
  const isMember = mutex.parent === home.symbol.parent && mutex.parent.kind === "class";
  const canName = isMember
    ? mutex.storage === "static" || (routine.head.thisType?.const === false && routine === routine.outermost)
    : mutex.parent === home.symbol.parent && program.linkage.precedes(mutex.first, home, home.file) === true;
  return canName && roleOf(type) === "mutex" && typeKey(type).startsWith("std::")
    ? `std::lock_guard<${typeKey(type)}> ${name}(${mutex.name});`
    : undefined;
}

function addGuard(program: Program, { write }: Race, variable: Variable, accesses: Access[]): Rewrite | undefined {
  const { routine } = write.event;
  const { file, head } = routine;
  const own = accesses.filter((access) => access.routine === routine);
  const locked = accesses.filter((access) => holdsLock(program, access));
  const others = accesses.filter((each) => each.routine !== routine && !locked.includes(each));
  if (others.some((each) => mayRunOnThread(program, each.routine))) return undefined;
  const block = nodesOf(head.code, "block").findLast((each) => own.every(({ node }) => contains(each, node)));
  const first = block?.body.find((statement) => own.some(({ node }) => contains(statement, node)));
  if (!block || !first || first.inMacro || hasDirectives(file, block) || own.some((each) => locked.includes(each)))
    return undefined;
  const held = routine.events.filter(({ node }) => first.start <= node.start && node.end <= block.end);
  const mayBlock = riskyUnderLock(program)
    .behind(held)
    .some(({ label }) => label === routine || typeof label === "string");
  const returns = head.definition && program.types.returnOf(head.definition);
  const outlivesGuard = returns?.kind === "reference" || returns?.kind === "pointer";
  if (mayBlock || outlivesGuard || hasLabel(block)) return undefined;
  const suffix = variable.name.replace(/^(?:[a-z]_|_+)|_+$/g, "");
  const guard = freshName(file, "lock", "guard", `${suffix}Lock`);
  const mutex = freshName(file, `${suffix}Mutex`);
  const shared = guardOn(program, locked, routine, guard);
  // Each instance of a template would get a mutex of its own.
  const isInstance = routine.outermost.head.site.bindings.size > 0 && variable.kind !== "local";
  if (!shared && (locked.length > 0 || isInstance)) return undefined;
  const lines = shared ? [shared] : [`static std::mutex ${mutex};`, `std::lock_guard<std::mutex> ${guard}(${mutex});`];
  return {
    safety: "unsafe",
    title: `Hold a ${code("std::lock_guard")} while ${nameOf(variable)} is used`,
    changes: [...ensureInclude(file, "mutex"), insert(file, first.start, linesAt(file, first.start, [...lines, ""]))],
  };
}
