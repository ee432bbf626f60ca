import { contains, nodesOf } from "../../../frontend/facts/walk.js";
import {
  type LazyInitialization,
  lazyInitializationsOf,
  subjectOf,
} from "../../../model/threads/lazy-initialization.js";
import {
  isCalledBeforeThreads,
  isGuiApplication,
  isGuiCode,
  isGuiType,
  isParentedToApplication,
  runsOnMainThread,
} from "./confinement.js";
import { isSerialized, usesThreads, writesAsReader } from "../../../model/threads/protection.js";
import { contentOf } from "../../../model/library/library-types.js";
import type { Program } from "../../../model/program.js";
import { locationOf, staticRoot, type Variable } from "../../../model/evaluate/event.js";
import type { Rule } from "../../rule.js";
import { initializeOnce } from "../../support/initialize-once.js";
import { describeRoutine, identityOf, nameOf } from "../../support/wording.js";

export const racyLazyInit: Rule = {
  id: "racy-lazy-init",
  family: "singletons",
  severity: "warning",
  summary: "A static is tested and then initialized with no lock around the test.",

  *check(program, file) {
    for (const lazy of lazyInitializationsOf(program, file)) {
      const { routine, checks, write, isFlag } = lazy;
      const variable = subjectOf(lazy);
      const threaded = usesThreads(program);
      if (!variable || !staticRoot(lazy.place) || !isSetUp(program, lazy, variable, threaded)) continue;
      const asReader = writesAsReader(write);
      const guarded = asReader ? [write] : checks.map(({ read }) => read);
      if (guarded.some((event) => isSerialized(program, event)) || isConfined(program, lazy, threaded)) continue;
      const [{ read, statement }] = checks;
      const lock = asReader ? "only a shared lock" : "no lock";
      yield {
        at: routine.file.at(statement.condition),
        message: `${nameOf(variable)} is tested and then set with ${lock} around both`,
        consequence: isFlag
          ? "Two threads that arrive together both run the set-up, or one goes on before it is finished."
          : "Two threads that arrive together each make an object, and one of them may see the other's half built.",
        symbols: [identityOf(variable), identityOf(routine)],
        cause: statement,
        trace: [
          { at: locationOf(read), note: `${describeRoutine(routine)} tests ${nameOf(variable)} with ${lock} held` },
          {
            at: locationOf(write),
            note: `${write.routine === routine ? "it" : describeRoutine(write.routine)} sets ${nameOf(variable)}, by which time another thread may have passed the same test`,
          },
        ],
        rewrite: () => initializeOnce(program, lazy),
      };
    }
  },
};

/** A new object always counts. Any other first-time work counts only where there are threads. */
function isSetUp(program: Program, lazy: LazyInitialization, variable: Variable, threaded: boolean): boolean {
  const { isAtomic, isFlag, routine, value } = lazy;
  if (isAtomic && routine.eventsOf("call").some(({ name }) => name.includes("exchange"))) return false;
  // An atomic flag in a callback skips repeated work, and publishes nothing.
  if (isFlag && isAtomic && routine.kind === "lambda") return false;
  if (isFlag) return threaded && isFirstRunFlag(program, lazy, variable);
  return allocates(lazy) || (threaded && !isAtomic && value.kind === "call");
}

/** Whether the source shows that one thread makes the first call. */
function isConfined(program: Program, { routine, value, type, place }: LazyInitialization, threaded: boolean): boolean {
  if (isParentedToApplication(value) || isGuiType(program, contentOf(type)) || isGuiCode(program, routine)) return true;
  if (isCalledBeforeThreads(program, routine)) return true;
  // A singleton's accessor is there for any code to call, whoever calls it today.
  const isAccessor = routine.behaviour.returns.some((each) => (each.place ?? each.target)?.root === place.root);
  const isOffered = isAccessor && (!threaded || routine.head.definition?.symbol.parent.kind === "class");
  return (!isOffered || isGuiApplication(program)) && runsOnMainThread(program, routine);
}

/** The value is a new object, made here or by a function that is called for it. */
function allocates({ write: { routine }, value }: LazyInitialization): boolean {
  if (value.kind === "this") return routine.kind === "constructor";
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
  { routine, write, checks: [{ statement, exitsEarly }] }: LazyInitialization,
  flag: Variable,
): boolean {
  // One that is set only on some later branch records a failure, not a first run.
  const isOnBranch = nodesOf(routine.head.code, "if").some(
    (each) => each.start > statement.end && contains(each, write.node),
  );
  if ((exitsEarly && isOnBranch) || /warn|notice|reported|logged|printed|shown/i.test(flag.name)) return false;
  const messages = nodesOf(statement, "expression").filter(
    ({ expression }) => expression.kind === "binary" && expression.op === "<<",
  );
  if (program.usage.accessesOf(flag).some((access) => access.mode !== "read" && access.node !== write.node))
    return false;
  const guarded = routine.events.filter(
    (event) =>
      event !== write &&
      event.context.conditions.includes(statement.condition) &&
      !messages.some((message) => contains(message, event.node)),
  );
  return guarded.some((event) => {
    if (event.kind === "call")
      return !event.constructs && !/print|puts|log|warn|flush|c_str|^operator<</i.test(event.name);
    return event.kind === "access" && event.mode === "write" && staticRoot(event.place) !== undefined;
  });
}
