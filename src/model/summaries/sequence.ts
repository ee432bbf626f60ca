import { unique } from "../../core/collections.js";
import { contains, jumpsAway, nodesOf } from "../../frontend/facts/walk.js";
import type { Event, EventOf } from "../evaluate/event.js";
import type { Routine } from "../evaluate/routine.js";
import type { UsageModel } from "../usage/usage-model.js";
import { eventsIn } from "../usage/usage.js";

export function isMain({ head: { definition } }: Routine): boolean {
  return definition?.symbol.parent.kind === "namespace" && /^(w?main|w?WinMain|_tmain)$/.test(definition.symbol.name);
}

function areInOtherBranches(first: Event, second: Event): boolean {
  return nodesOf(first.routine.head.code, "if").some((statement) =>
    [statement.then, statement.else].some(
      (branch) =>
        branch !== undefined &&
        contains(branch, first.node) &&
        !contains(branch, second.node) &&
        (jumpsAway(branch) || contains(statement, second.node)),
    ),
  );
}

/** Whether a branch, or an arm of an `#if`, keeps one run of a routine from doing both of two events in this order. */
export function excludeEachOther(first: Event, second: Event): boolean {
  const { head, file } = first.routine;
  const isBetween = (offset: number): boolean => first.node.end <= offset && offset < second.node.start;
  return (
    file.directivesIn({ start: first.node.end, end: second.node.start }).some(({ kind }) => /^el/.test(kind)) ||
    nodesOf(head.code, "case").some(({ start }) => isBetween(start) && first.context.conditions.length > 0) ||
    areInOtherBranches(first, second)
  );
}

/** What a routine may do after an event: the rest of its code, then the earlier part of the loops around it. */
export function eventsAfter(event: Event): Event[] {
  const { events } = event.routine;
  const index = events.indexOf(event);
  const [loop] = event.context.loops;
  const isAgain = ({ context }: Event): boolean => loop !== undefined && context.loops.includes(loop);
  return [
    ...events.slice(index + 1).filter((later) => isAgain(later) || !areInOtherBranches(event, later)),
    ...events.slice(0, index).filter(isAgain),
  ];
}

/** The known calls of a routine. Those of a constructor or destructor are sought where its class is named. */
export function callersOf({ usage, classes }: UsageModel, routine: Routine): EventOf<"call">[] {
  const { parent, definition, thisType } = routine.head;

  if (parent) return eventsIn([routine.outermost], "call").filter(({ callee }) => callee === routine);
  if (routine.kind !== "destructor" || !thisType) return definition ? usage.callsOf(definition.symbol) : [];
  const family = [thisType.symbol, ...classes.descendantsOf(thisType.symbol)];
  const users = unique(family.flatMap(({ name }) => usage.routinesMentioning(name)));
  return eventsIn(users, "call").filter(
    ({ callee }) => callee?.kind === "destructor" && family.some((symbol) => symbol === callee.head.thisType?.symbol),
  );
}

/** The same, for a search that can stop early, or that cares only for some callers. `among` is only a hint. */
export function eachCallerOf(
  program: UsageModel,
  routine: Routine,
  among?: (caller: Routine) => boolean,
): Iterable<EventOf<"call">> {
  const { parent, definition } = routine.head;
  const isNamed = definition && !parent && routine.kind !== "destructor";
  return isNamed ? program.usage.eachCallOf(definition.symbol, among) : callersOf(program, routine);
}
