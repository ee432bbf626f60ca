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
} from "../../../model/threads/main-thread.js";
import { writesAsReader } from "../../../model/threads/held-locks.js";
import { isSerialized } from "../../../model/threads/protection.js";
import { usesThreads } from "../../../model/threads/thread-candidates.js";
import { contentOf } from "../../../model/library/library-types.js";
import type { Program } from "../../../model/program.js";
import { locationOf, staticRoot } from "../../../model/evaluate/event.js";
import type { Rule } from "../../rule.js";
import { initializeOnce } from "../../support/initialize-once.js";
import { describeRoutine, identityOf, nameOf } from "../../support/wording.js";
import { isFallback, isSetUp } from "./set-up.js";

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
      const asReader = writesAsReader(program, write);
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
        dismissed: isFallback(lazy),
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

/** Whether the source shows that one thread makes the first call. */
function isConfined(program: Program, { routine, value, type, place }: LazyInitialization, threaded: boolean): boolean {
  if (isParentedToApplication(value) || isGuiType(program, contentOf(type)) || isGuiCode(program, routine)) return true;
  if (isCalledBeforeThreads(program, routine)) return true;
  // A singleton's accessor is there for any code to call, whoever calls it today.
  const isAccessor = routine.behaviour.returns.some((each) => (each.place ?? each.target)?.root === place.root);
  const isOffered = isAccessor && (!threaded || routine.head.definition?.symbol.parent.kind === "class");
  return (!isOffered || isGuiApplication(program)) && runsOnMainThread(program, routine);
}
