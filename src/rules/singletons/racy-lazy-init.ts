import { contains, nodesOf } from "../../facts/walk.js";
import {
  type LazyInitialization,
  lazyInitializations,
  subjectOf,
} from "../../program/concurrency/lazy-initialization.js";
import { isSerialized, usesThreads } from "../../program/concurrency/protection.js";
import type { Program } from "../../program/program.js";
import { locationOf, staticRoot, type Variable } from "../../program/routines/events.js";
import type { Rule } from "../rule.js";
import { initializeOnce } from "../support/initialize-once.js";
import { describeRoutine, identityOf, nameOf } from "../support/wording.js";

export const racyLazyInit: Rule = {
  id: "racy-lazy-init",
  family: "singletons",
  severity: "warning",
  summary: "A static is tested and then initialized with no lock around the test.",

  *check(program) {
    const threaded = usesThreads(program);
    for (const lazy of lazyInitializations(program)) {
      const { routine, checks, write, isFlag } = lazy;
      const variable = subjectOf(lazy);
      if (!variable || !staticRoot(lazy.place) || routine.name === "main") continue;
      if (
        isFlag
          ? !threaded || !isFirstRunFlag(program, lazy, variable)
          : !allocates(lazy) && !(threaded && lazy.value.kind === "call")
      )
        continue;
      if (lazy.isAtomic && (!allocates(lazy) || routine.eventsOf("call").some(({ name }) => name.includes("exchange"))))
        continue;
      if (checks.some(({ read }) => isSerialized(program, read))) continue;
      const [{ read, statement }] = checks;
      yield {
        at: routine.file.at(statement.condition),
        message: `${nameOf(variable)} is tested and then set with no lock around both`,
        consequence: isFlag
          ? "Two threads that arrive together both run the set-up, or one goes on before it is finished."
          : "Two threads that arrive together each make an object, and one of them may see the other's half built.",
        symbols: [identityOf(variable), identityOf(routine)],
        cause: statement,
        trace: [
          { at: locationOf(read), note: `${describeRoutine(routine)} tests ${nameOf(variable)} with no lock held` },
          {
            at: locationOf(write),
            note: `it sets ${nameOf(variable)}, by which time another thread may have passed the same test`,
          },
        ],
        rewrite: () => initializeOnce(program, lazy),
      };
    }
  },
};

/** The value is a new object, made here or by a function that is called for it. */
function allocates({ routine, value }: LazyInitialization): boolean {
  const made = routine.events.filter(({ node }) => contains(value, node));
  return made.some(
    (event) =>
      event.kind === "new" ||
      (event.kind === "call" &&
        event.callee?.kind === "function" &&
        nodesOf(event.callee.head.code, "return").length > 0 &&
        event.callee.eventsOf("new").length > 0),
  );
}

/** A flag that is never set back, and that guards more than a message. */
function isFirstRunFlag(
  program: Program,
  { routine, write, checks: [{ statement }] }: LazyInitialization,
  flag: Variable,
): boolean {
  if (program.usage.accessesOf(flag).some((access) => access.mode !== "read" && access.node !== write.node))
    return false;
  const guarded = routine.events.filter(
    (event) => event !== write && event.context.conditions.includes(statement.condition),
  );
  return guarded.some((event) => {
    if (event.kind === "call")
      return !event.constructs && !/print|puts|log|warn|flush|c_str|^operator<</i.test(event.name);
    return event.kind === "access" && event.mode === "write" && staticRoot(event.place) !== undefined;
  });
}
