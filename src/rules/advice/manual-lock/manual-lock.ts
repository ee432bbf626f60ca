import { type Code, contains, nodesOf, walk } from "../../../frontend/facts/walk.js";
import { wordSet } from "../../../frontend/syntax/keywords.js";
import { type Event, locationOf } from "../../../model/evaluate/event.js";
import type { Location, SourceFile } from "../../../model/files/source-file.js";
import { bareName } from "../../../model/library/library-functions.js";
import { roleOf } from "../../../model/library/library-types.js";
import type { Program } from "../../../model/program.js";
import { survey } from "../../../model/reuse/question.js";
import { happensAtOnce } from "../../../model/summaries/reach.js";
import type { Type } from "../../../model/symbols/type.js";
import type { Rule } from "../../rule.js";
import { code, identityOf } from "../../support/wording.js";
import { type LockedSection, lockedSectionsIn, mutexTypeOf, useGuard } from "./locked-sections.js";

export const manualLock: Rule = {
  id: "manual-lock",
  family: "advice",
  severity: "note",
  summary: "A mutex is locked and unlocked by hand around code that can throw or return.",

  *check(program, file) {
    const mayThrow = hasExceptions(program);
    for (const section of lockedSectionsIn(program, file)) {
      const { routine, lock, unlock, mutex } = section;

      const exit = isMutex(mutexTypeOf(section)) ? wayOut(section, mayThrow) : undefined;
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
        rewrite: () => useGuard(program, section),
      };
    }
  },
};

/** A guard that is unlocked and locked again still cleans up, and a file or a database may have a `lock()` too. */
function isMutex(type: Type): boolean {
  if (type.kind !== "class") return roleOf(type) === "mutex";
  return /(mutex|spin_?lock)$/i.test(type.symbol.name);
}

/** A repository with this many files that never throws or catches is taken to be built without exceptions. */
const TELLING_FILE_COUNT = 20;

const hasExceptions = survey("has exceptions", ({ files }: Program) => (): boolean => {
  const uses = ({ scan: { words } }: SourceFile): boolean => words.includes("throw") || words.includes("catch");
  return files.length < TELLING_FILE_COUNT || files.some(uses);
});

const ALLOCATES = wordSet("push_back push_front push emplace emplace_back insert resize reserve append at");
const THROWS = wordSet("stoi stol stoll stoul stod stof make_unique make_shared to_string");
const DEEPEST_CALL = 2;

function throwsByItself(event: Event): boolean {
  if (event.kind === "new") return true;
  if (event.kind !== "call" || !event.external) return false;
  return event.receiver ? ALLOCATES.has(event.name) : THROWS.has(bareName(event.name));
}

/** What a `try` may catch does not count. */
function canThrow(event: Event, depth = 0): boolean {
  if (nodesOf(event.routine.head.code, "try").some(({ body }) => contains(body, event.node))) return false;
  if (throwsByItself(event)) return true;
  const callee = event.kind === "call" && happensAtOnce(event) && depth < DEEPEST_CALL ? event.callee : undefined;
  const definition = callee?.head.definition;
  if (!callee || !definition?.body) return false;
  const head = callee.file.text.slice(definition.fact.nameSpan.end, definition.body.block.start);
  if (/noexcept|throw\s*\(/i.test(head)) return false;
  return (
    jumpOutOf(callee.head.code, ["throw"]) !== undefined || callee.events.some((each) => canThrow(each, depth + 1))
  );
}

function jumpOutOf(roots: Code[], kinds: Code["kind"][]): Code | undefined {
  let found: Code | undefined;
  for (const root of roots) {
    walk(root, (node, parent) => {
      const mayBeCaught = parent?.kind === "try" && parent.body === node;
      if (kinds.includes(node.kind)) found ??= node;
      return node.kind !== "lambda" && !mayBeCaught;
    });
  }
  return found;
}

function wayOut(
  { routine, inside, lock, unlock }: LockedSection,
  mayThrow: boolean,
): { at: Location; verb: string } | undefined {
  const jump = jumpOutOf(inside, ["return", "throw"]);
  if (jump) return { at: routine.file.at(jump), verb: jump.kind };
  if (!mayThrow) return undefined;
  const owner = routine.withNested.find((each) => each.eventsOf("call").some(({ node }) => contains(lock, node)));
  const span = { start: lock.end, end: unlock.start };
  const thrower = owner?.events.find((event) => contains(span, event.node) && canThrow(event));
  return thrower && { at: locationOf(thrower), verb: "throw" };
}
