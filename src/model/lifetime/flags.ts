/** What a static flag holds at start-up and at exit. A test of one guards nothing by being there: its value decides. */
import { only, unique } from "../../core/collections.js";
import type { Expression } from "../../frontend/facts/code.js";
import { isPartOf } from "../../frontend/facts/walk.js";
import type { Event, EventOf, Variable } from "../evaluate/event.js";
import type { Routine } from "../evaluate/routine.js";
import { memoized } from "../reuse/memo.js";
import { mayAssign } from "../summaries/assignments.js";
import { numberIn } from "../summaries/constant-operators.js";
import { type Assumption, Constants, isFlagLike } from "../summaries/constants.js";
import { effects } from "../summaries/effects.js";
import { isConst } from "../symbols/type.js";
import { eventsIn } from "../usage/usage.js";
import type { LifetimeModel } from "./lifetime-model.js";

/** A test often asks a getter. A call with arguments is more likely work whose outcome is tested. */
const flagReads = effects<LifetimeModel, EventOf<"access">>({
  select: (event) =>
    event.kind === "access" && event.mode === "read" && isFlagLike(event.type) && !isConst(event.type) && event,
  placeOf: () => undefined,
  follows: ({ timing, args }) => timing === "now" && args.length === 0,
});

/** The reads of numbers, pointers and atomics that decide a test. */
export function flagReadsOf(program: LifetimeModel, test: Expression, routine: Routine): EventOf<"access">[] {
  const events = routine.events.filter(({ node }) => isPartOf(test, node));
  return flagReads(program)
    .behind(events)
    .map(({ event }) => event);
}

export const assignedNumber = (event: Event): number | undefined =>
  event.kind === "access" && event.assigned?.kind === "literal" ? numberIn(event.assigned.text) : undefined;

/** The values that code gives a static after its initialization. One that we cannot tell is undefined. */
const laterValuesOf = memoized((program: LifetimeModel, flag: Variable): (number | undefined)[] => {
  const { usage, mentions } = program;
  if (flag.kind === "variable" && (flag.definitions.length === 0 || mentions.unreadFiles(flag.name).length > 0))
    return [undefined];
  // The members of an object change in ways that do not name it.
  if (program.types.ofVariable(flag).kind === "class") return [undefined];
  const accesses = eventsIn(usage.routinesUsing(flag), "access");
  return unique(accesses.filter((event) => mayAssign(event, flag)).map(assignedNumber));
});

/** Whether a test reads a static that the program changes, and so may be there to say what is alive. */
export function testsChangingFlag(program: LifetimeModel, test: Expression, routine: Routine): boolean {
  return flagReadsOf(program, test, routine).some(({ place: { root, path } }) => {
    if (root === "this" || (root.storage !== "static" && root.storage !== "thread")) return false;
    return path.length > 0 || laterValuesOf(program, root).length > 0;
  });
}

/** Until an initializer changes it, a static that needs no code of its own has its first value. */
export function valueAtStartUp({ initialization }: LifetimeModel, flag: Variable): Assumption {
  const timings =
    flag.kind === "local"
      ? [flag.initializer && initialization.ofRoutine(flag.initializer)]
      : flag.definitions.map((definition) => initialization.of(definition));
  return only(timings) === "constant" ? "its first value" : undefined;
}

export const constantsAtAnyTime = (program: LifetimeModel): Constants =>
  new Constants(program, (flag) => (laterValuesOf(program, flag).length === 0 ? "its first value" : undefined));

/** A flag that is only ever set to one value is taken to have been set by the time of exit. */
export const constantsAtExit = (program: LifetimeModel): Constants =>
  new Constants(program, (flag) => {
    const values = laterValuesOf(program, flag);
    return values.length === 0 ? "its first value" : only(values);
  });
