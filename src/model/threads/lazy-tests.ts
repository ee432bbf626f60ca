import { unique } from "../../core/collections.js";
import type { Expression } from "../../frontend/facts/code.js";
import type { Routine } from "../evaluate/routine.js";
import type { LifetimeModel } from "../lifetime/lifetime-model.js";
import { variableDeclarationsNamed } from "../names/static-variables.js";
import { memoized } from "../reuse/memo.js";
import { isLazyCandidate } from "./lazy-candidates.js";
import { initializationsIn } from "./lazy-initialization.js";

/** The tests in a routine that belong to a lazy initialization: its own, or that of a function which it calls. */
export const lazyTestsIn = memoized((program: LifetimeModel, routine: Routine): Set<Expression> => {
  const generic = (each: Routine): Routine =>
    each.head.definition ? program.routines.ofFunction(each.head.definition) : each;
  const words = program.usage.wordsOf(routine);
  const setsWhatItNames = (callee: Routine): boolean =>
    program.usage
      .wordsOf(callee)
      .some(
        (word) =>
          word.startsWith("=") &&
          words.includes(word.slice(1)) &&
          variableDeclarationsNamed(program, word.slice(1)).length > 0,
      );
  const callees = routine
    .eventsOf("call")
    .flatMap(({ callee, context }) => (context.conditions.length > 0 && callee) || []);
  const lazies = unique([routine, ...unique(callees).filter(setsWhatItNames)].map(generic))
    .flatMap((each) => initializationsIn(program, each))
    .filter(({ write, place }) => isLazyCandidate(program, generic(write.routine.outermost), place));
  return new Set(lazies.flatMap(({ checks }) => checks.map(({ statement }) => statement.condition)));
});
