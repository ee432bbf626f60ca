/** Whether the program empties a static's container or pointer itself, so that its destructor finds nothing there. */
import { type Event, type EventOf, type Place, samePlace, staticRoot, type Variable } from "../evaluate/event.js";
import type { Routine } from "../evaluate/routine.js";
import { bindingsOfCall, translate } from "../evaluate/translation.js";
import { entryFiles } from "../linking/programs.js";
import { Effects } from "../summaries/effects.js";
import { FixedPoint, type Fold } from "../summaries/fixed-point.js";
import { callersOf, isMain } from "../summaries/sequence.js";
import { callsTo, comesBefore, type Effect } from "../summaries/witness.js";
import { methodCallOn } from "../usage/surroundings.js";
import { holdersOf } from "./changes.js";
import type { LifetimeModel } from "./lifetime-model.js";

type Write = Effect<EventOf<"access">>;

/** The containers and pointers of an object through which its destruction gets to a use. */
function ownersOnTheWay(object: Variable, use: Effect): Place[] {
  const calls = callsTo(use);
  const owners = calls.flatMap(({ call }, index) => {
    const place = calls
      .slice(0, index)
      .reduceRight(
        (inner, outer) => translate(inner, bindingsOfCall({ ...outer.call, callee: outer.entered })),
        call.receiver?.place,
      );
    if (place?.root !== object) return [];
    const { root, path } = place;
    return path.flatMap((step, end) => (typeof step === "string" ? { root, path: path.slice(0, end) } : []));
  });
  return owners.filter((owner, index) => owners.findIndex((other) => samePlace(owner, other)) === index);
}

function empties({ event }: Write): boolean {
  const { assigned, context } = event;
  if (assigned) return assigned.kind === "literal" || (assigned.kind === "list" && assigned.items.length === 0);
  const call = methodCallOn(event);
  const name = call?.callee.kind === "member" ? call.callee.member.name : "";
  const drains = context.loops.length > 0 && /^(pop|pop_back|pop_front|erase)$/.test(name);
  return drains || (/^(reset|release|clear)$/.test(name) && call?.args.length === 0);
}

function isLeftEmpty(program: LifetimeModel, object: Variable, owner: Place): boolean {
  const writes = new Effects<LifetimeModel, EventOf<"access">>(program, {
    select: (event) => event.kind === "access" && event.mode === "write" && event,
    trim: (place) => (staticRoot(place) && !samePlace(place, owner) ? undefined : place),
    // What the object's own construction does comes first, wherever it is asked for.
    follows: ({ timing }) => timing === "now",
  });
  const lastWriteOf = (event: Event): Write | undefined =>
    writes
      .behind([event])
      .reduce<Write | undefined>((last, write) => (last && comesBefore(write, last) ? last : write), undefined);
  const isRefilledAfter = (event: Event): boolean => {
    const { events } = event.routine;
    return !writes.behind(events.slice(events.indexOf(event) + 1)).every(empties);
  };
  function* staysEmptyAfter(routine: Routine): Fold<Routine, boolean> {
    const symbol = routine.head.definition?.symbol;
    if (isMain(routine) || !symbol || routine.kind !== "function" || program.usage.escapes(symbol)) return true;
    const calls = callersOf(program, routine);
    for (const call of calls)
      if (call.timing !== "now" || (!isRefilledAfter(call) && (yield call.routine))) return true;
    // A library's users may call it.
    return calls.length === 0 && entryFiles(program).length === 0;
  }
  const staysEmpty = new FixedPoint<Routine, boolean>(program, { start: false, fold: staysEmptyAfter });
  const emptiesForGood = (event: Event): boolean => {
    const last = lastWriteOf(event);
    return last !== undefined && empties(last) && !isRefilledAfter(event) && staysEmpty.of(event.routine);
  };
  return [...holdersOf(program, object)]
    .flatMap((holder) => holder.withNested)
    .some(({ head, events }) => head.variable !== object && events.some(emptiesForGood));
}

/** `use` is what destroying `object` does. It is emptied if some run does so and puts nothing back. */
export const isEmptiedBeforeExit = (program: LifetimeModel, object: Variable, use: Effect): boolean =>
  ownersOnTheWay(object, use).some((owner) => isLeftEmpty(program, object, owner));
