/** The paths that an ordinary run of a built program can take. Ask only about a problem that has been found. */
import { type Event, locationOf } from "../../model/evaluate/event.js";
import type { Program } from "../../model/program.js";
import type { EffectQuestion } from "../../model/summaries/effects.js";
import { isOnFailurePath } from "../../model/summaries/failure-paths.js";
import { type Effect, eventsTo, happensAtOnce } from "../../model/summaries/witness.js";

function isOrdinary(program: Program, event: Event): boolean {
  const state = program.built.stateAt(locationOf(event));
  return (state === "live" || state === "optional") && !isOnFailurePath(program, event);
}

export const takesOrdinaryPath = (program: Program, effect: Effect): boolean =>
  eventsTo(effect).every((event) => isOrdinary(program, event));

/** The same question, kept out of failure paths and of code that no build compiles. */
export function onOrdinaryPaths(question: EffectQuestion<Program>): EffectQuestion<Program> {
  const { select, follows = happensAtOnce } = question;
  return {
    ...question,
    select: (event, program) => {
      const label = select(event, program);
      return label && isOrdinary(program, event) && label;
    },
    follows: (call, callee, program) => follows(call, callee, program) && isOrdinary(program, call),
  };
}

/** For `missingEvidence`, once no ordinary path has been found. */
export function onlyOnFailure(program: Program, effect: Effect): string | undefined {
  const isFailure = eventsTo(effect).some((event) => isOnFailurePath(program, event));
  return isFailure ? "only a `throw`, a failed assertion or an error handler leads there" : undefined;
}
