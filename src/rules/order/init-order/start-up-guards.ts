/** Whether start-up can take the path to a use, given what the flags on the way hold at that time. */
import type { Expression } from "../../../frontend/facts/code.js";
import { nodesOf } from "../../../frontend/facts/walk.js";
import { type Event, type EventOf, type Variable, variableAt } from "../../../model/evaluate/event.js";
import { contentOf, isPointerLike, roleOf } from "../../../model/library/library-types.js";
import { assignedNumber, constantsAtStartUp, flagReadsOf, valueAtStartUp } from "../../../model/lifetime/flags.js";
import { staticDefinitionsIn } from "../../../model/lifetime/start-up.js";
import type { Use } from "../../../model/lifetime/static-uses.js";
import type { Program } from "../../../model/program.js";
import { memoized } from "../../../model/reuse/memo.js";
import { mayAssign } from "../../../model/summaries/assignments.js";
import { Constants } from "../../../model/summaries/constants.js";
import { Effects } from "../../../model/summaries/effects.js";
import { isPartOf } from "../../../model/summaries/guards.js";
import { comesBefore, eventsTo } from "../../../model/summaries/witness.js";
import type { VariableSymbol } from "../../../model/symbols/symbols.js";
import { isBuiltin } from "../../../model/symbols/type.js";
import { START_UP_USES, type Touch, usesAtStartUp } from "./start-up-touches.js";

type Search = Effects<Program, EventOf<"access">>;

/** The flags that are set before a use, each with its new value if we can tell it. */
type SetFlags = ReadonlyMap<Variable, number | undefined>;

function isDereferenced({ routine: { head }, node }: Event): boolean {
  return (
    nodesOf(head.code, "member").some(({ object, arrow }) => arrow && object === node) ||
    nodesOf(head.code, "unary").some(({ op, operand }) => op === "*" && operand === node)
  );
}

/** Whether a test asks if the pointer is null, as code does that knows that it may run too early. */
function testsForNull({ types }: Program, test: Expression, { routine }: Event, pointer: VariableSymbol): boolean {
  const isNullTest = (read: EventOf<"access">): boolean =>
    read.mode === "read" && variableAt(read.place) === pointer && isPartOf(test, read.node) && !isDereferenced(read);
  return isPointerLike(types.ofVariable(pointer)) && routine.eventsOf("access").some(isNullTest);
}

function isInNullTest(program: Program, event: Event, pointer: VariableSymbol): boolean {
  if (event.kind !== "access" || event.place.root !== pointer) return false;
  const tests = new Set(event.routine.events.flatMap(({ context }) => context.conditions));
  return [...tests].some((test) => isPartOf(test, event.node) && testsForNull(program, test, event, pointer));
}

/** The static `bool`s that a test reads. One that its reader sets is there to do work once, and lets the first call through. */
function switchesIn(program: Program, test: Expression, { routine }: Event): Variable[] {
  return flagReadsOf(program, test, routine).flatMap(({ place, type, routine: reader }) => {
    const flag = variableAt(place);
    const isSwitch = flag?.storage === "static" && isBuiltin(roleOf(type) ? contentOf(type) : type, "bool");
    return isSwitch && !reader.events.some((event) => mayAssign(event, flag)) ? flag : [];
  });
}

/** Whether the shortest path to a use asks a `bool`, or the pointer itself, before it goes on. */
export function isAskedFirst(program: Program, touch: Touch): boolean {
  const asks = (event: Event): boolean =>
    event.context.conditions.some(
      (test) => switchesIn(program, test, event).length > 0 || testsForNull(program, test, event, touch.target),
    );
  return isInNullTest(program, touch.event, touch.target) || eventsTo(touch).some(asks);
}

function searchFor(program: Program, target: VariableSymbol, set: SetFlags): Search {
  // A switch whose value we cannot tell may be saying whether the target is ready.
  const isUnknown = (flag: Variable): boolean => !set.has(flag) && !valueAtStartUp(program, flag);
  const withSetFlags = (): Constants =>
    new Constants(program, (flag) => (set.has(flag) ? set.get(flag) : valueAtStartUp(program, flag)));
  return new Effects<Program, EventOf<"access">>(program, {
    ...START_UP_USES,
    constants: set.size > 0 ? withSetFlags : constantsAtStartUp,
    select: (event) => !isInNullTest(program, event, target) && START_UP_USES.select(event, program),
    stopsAt: ({ test, passes }, event) =>
      passes === undefined
        ? switchesIn(program, test, event).some(isUnknown) || testsForNull(program, test, event, target)
        : !passes,
  });
}

const searchWithFirstValues = memoized((program: Program, target: VariableSymbol) =>
  searchFor(program, target, new Map()),
);

/** By the same initializer before the use, or by one further up in its file. */
function flagsSetBefore(program: Program, touch: Touch): SetFlags {
  const { dependent } = touch;
  const usesOf = (each: typeof dependent): Use[] => usesAtStartUp(program).of(program.routines.ofInitializer(each));
  const earlier = staticDefinitionsIn(program, dependent.file).filter(({ fact }) => fact.start < dependent.fact.start);
  const uses = [...earlier.flatMap(usesOf), ...usesOf(dependent).filter((use) => comesBefore(use, touch))];
  return new Map(
    uses.flatMap(({ event, place }) => {
      const flag = event.mode === "write" && variableAt(place);
      return flag && flag !== touch.target ? [[flag, assignedNumber(event)] as const] : [];
    }),
  );
}

/** The same use along a path that start-up can take, which may be longer than the shortest. */
export function feasibleTouch(program: Program, touch: Touch): Touch | undefined {
  const { dependent, target, key, place } = touch;
  const findWith = (search: Search): Touch | undefined => {
    const use = search.of(program.routines.ofInitializer(dependent)).find((each) => each.key === key);
    return use && { ...use, place, dependent, target };
  };
  const found = findWith(searchWithFirstValues(program, target));
  if (found) return found;
  const set = flagsSetBefore(program, touch);
  return set.size > 0 ? findWith(searchFor(program, target, set)) : undefined;
}
