import { type Code, contains, nodesOf, walkAll } from "../../../frontend/facts/walk.js";
import { type Event, type EventOf, locationOf } from "../../../model/evaluate/event.js";
import type { Location, SourceFile } from "../../../model/files/source-file.js";
import { bareName } from "../../../model/library/library-functions.js";
import { roleOf } from "../../../model/library/library-types.js";
import type { Program } from "../../../model/program.js";
import { survey } from "../../../model/reuse/question.js";
import { happensAtOnce } from "../../../model/summaries/witness.js";
import type { Rule } from "../../rule.js";
import { code, identityOf } from "../../support/wording.js";
import { type LockedSection, lockedSectionsIn, mutexTypeOf, UNLOCKS, useGuard } from "./locked-sections.js";
import { FixedPoint, type Fold, some, summarized } from "../../../model/summaries/fixed-point.js";
import type { Routine } from "../../../model/evaluate/routine.js";
import { eventsIn } from "../../../model/usage/usage.js";
import { THROWING_FUNCTIONS, THROWING_METHODS } from "../../../model/library/library-effects.js";
import { wordsWithMacros, writtenCode } from "../../../model/files/written-code.js";

export const manualLock: Rule = {
  id: "manual-lock",
  family: "advice",
  severity: "note",
  summary: "A mutex is locked and unlocked by hand around code that can throw or return.",

  *check(program, file) {
    for (const section of lockedSectionsIn(program, file)) {
      const { routine, lock, unlock, mutex } = section;
      const exit = isMutex(program, section) ? wayOut(program, section) : undefined;
      if (!exit) continue;
      const name = file.textOf(mutex).replace(/^&/, "");
      yield {
        at: file.at(lock),
        message: `${code(name)} is locked by hand around code that can ${exit.verb}`,
        consequence: "A way out that misses the unlock leaves the mutex locked, and the next caller waits for ever.",
        symbols: [identityOf(routine), name],
        trace: [
          { at: exit.at, note: `this can ${exit.verb}` },
          { at: file.at(unlock), note: "that way out does not pass this unlock" },
        ],
        rewrite: () => useGuard(section),
      };
    }
  },
};

/** Whether a routine ends up at a mutex or an atomic, or in code that we cannot see. */
const maySynchronize = summarized<Program, Routine, boolean>(false, function* (_, routine) {
  const calls = routine.eventsOf("call");
  const mayLock = ({ callee, receiver }: EventOf<"call">): boolean =>
    !callee && (!receiver || /^(mutex|atomic|)$/.test(roleOf(receiver.type) ?? ""));
  return calls.some(mayLock) || (yield* some(calls.flatMap(({ callee }) => callee ?? [])));
});

/** A guard that is unlocked and locked again still cleans up, and a widget may have a `lock()` that only sets a flag. */
function isMutex(program: Program, section: LockedSection): boolean {
  const { routine, lock } = section;
  const type = mutexTypeOf(section);
  if (type.kind !== "class") return roleOf(type) === "mutex";
  const locking = eventsIn([routine], "call").findLast(({ node }) => contains(lock, node))?.callee;
  const destructor = program.routines.ofDestructor(type, routine.file);
  const isGuard = !destructor || destructor.eventsOf("call").some(({ name }) => UNLOCKS.includes(name));
  return !isGuard && (!locking || maySynchronize(program, locking));
}

/** A repository with this many files that never throws or catches is taken to be built without exceptions. */
const TELLING_FILE_COUNT = 20;

const hasExceptions = survey("has exceptions", ({ files }: Program) => (): boolean => {
  const uses = ({ scan: { words } }: SourceFile): boolean => words.includes("throw") || words.includes("catch");
  return files.length < TELLING_FILE_COUNT || files.some(uses);
});

function throwsByItself(event: Event): boolean {
  if (event.kind === "new") return true;
  if (event.kind !== "call" || !event.external) return false;
  return event.receiver ? THROWING_METHODS.has(event.name) : THROWING_FUNCTIONS.has(bareName(event.name));
}

/** What a `try` may catch does not count. */
function* throws(event: Event): Fold<Routine, boolean> {
  if (nodesOf(event.routine.head.code, "try").some(({ body }) => contains(body, event.node))) return false;
  const callee = event.kind === "call" && happensAtOnce(event) ? event.callee : undefined;
  return throwsByItself(event) || (callee !== undefined && (yield callee));
}

const newThrowSolver = (program: Program): FixedPoint<Routine, boolean> =>
  new FixedPoint<Routine, boolean>(program, {
    start: false,
    *fold({ kind, file, head: { definition, code: written }, events }) {
      const head = definition?.body && { start: definition.fact.nameSpan.end, end: definition.body.block.start };
      if (!head || kind === "destructor") return false;
      const specifiers = wordsWithMacros(program, writtenCode(file, head));
      if (specifiers.has("noexcept") || specifiers.has("throw")) return false;
      if (jumpOutOf(written, ["throw"])) return true;
      for (const event of events) if (yield* throws(event)) return true;
      return false;
    },
  });

function jumpOutOf(roots: Code[], kinds: Code["kind"][]): Code | undefined {
  let found: Code | undefined;
  walkAll(roots, (node, parent) => {
    const mayBeCaught = parent?.kind === "try" && parent.body === node;
    if (kinds.includes(node.kind)) found ??= node;
    return node.kind !== "lambda" && !mayBeCaught;
  });
  return found;
}

function wayOut(
  program: Program,
  { routine, inside, lock, unlock }: LockedSection,
): { at: Location; verb: string } | undefined {
  const jump = jumpOutOf(inside, ["return", "throw"]);
  if (jump) return { at: routine.file.at(jump), verb: jump.kind };
  if (!hasExceptions(program)) return undefined;
  const owner = routine.withNested.find((each) => each.eventsOf("call").some(({ node }) => contains(lock, node)));
  const span = { start: lock.end, end: unlock.start };
  const thrower = owner?.events.find(
    (event) => contains(span, event.node) && program.own(newThrowSolver).solve(throws(event)),
  );
  return thrower && { at: locationOf(thrower), verb: "throw" };
}
