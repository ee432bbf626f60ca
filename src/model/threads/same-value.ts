/** Races that every thread leaves with the same result. */
import type { Expression } from "../../frontend/facts/code.js";
import { isLiteral, withoutCasts } from "../../frontend/facts/expression-shapes.js";
import { contains, nodesOf } from "../../frontend/facts/walk.js";
import { type Event, type EventOf, staticRoot } from "../evaluate/event.js";
import { localObjectOf } from "../evaluate/locks.js";
import type { Routine } from "../evaluate/routine.js";
import { STEADY_RESULTS } from "../library/library-threads.js";
import { libraryTraits, roleOf } from "../library/library-types.js";
import { some, summarized } from "../summaries/fixed-point.js";
import { isScalar } from "../symbols/type.js";
import type { UsageModel } from "../usage/usage-model.js";
import { calleesIn } from "./callees.js";
import type { LazyInitialization } from "./lazy-initialization.js";
import { isLibraryCall } from "./unseen-code.js";

/** A plain assignment of one scalar, from nothing that the caller gives and not from its own old value. */
function storesScalar({ type, assigned, place, routine }: EventOf<"access">): boolean {
  if (
    !assigned ||
    !(isScalar(type) || roleOf(type) === "atomic") ||
    place.path.some((step) => typeof step === "string")
  )
    return false;
  return nodesOf(assigned, "name").every((name) => {
    const variable = routine.variableNamedBy(name);
    return variable !== place.root && !(variable?.kind === "local" && variable.parameter);
  });
}

/** Whether to do it twice differs from doing it once. A call of outside code may, unless it only asks. */
function hasEffect(event: Event): boolean {
  if (event.kind === "access") {
    const { root, path } = event.place;
    const isParameter = root !== "this" && root.storage === "automatic" && path.length === 0;
    return event.mode === "write" && !isParameter && !localObjectOf(event.place) && !storesScalar(event);
  }
  if (event.kind !== "call") return event.kind === "new" || event.kind === "delete";
  const isOfLibraryClass = event.constructs ?? (event.receiver && libraryTraits(event.receiver.type));
  return !event.callee && !isOfLibraryClass && !isLibraryCall(event, STEADY_RESULTS);
}

const mayHaveEffect = summarized(false, function* (_: UsageModel, { events }: Routine) {
  return events.some(hasEffect) || (yield* some(calleesIn(events)));
});

/** The set-up only works out scalars, and a flag says so only afterwards. So it does no harm to run it twice. */
export function repeatsHarmlessly(program: UsageModel, lazy: LazyInitialization): boolean {
  const { routine, checks, write, site, isFlag, value } = lazy;
  const guarded = routine.events.filter(({ context }) => context.conditions.includes(checks[0].statement.condition));
  const work = (site === write ? guarded : [...guarded, ...write.routine.events]).filter((each) => each !== site);
  const isStore = (event: Event): boolean =>
    event.kind === "access" && event.mode === "write" && !!staticRoot(event.place);
  const events = write.routine.events;
  const later = events.slice(events.indexOf(write) + 1).filter((each) => work.includes(each));
  if (isFlag && [...later, ...calleesIn(later).flatMap((callee) => callee.events)].some(isStore)) return false;
  if (!isFlag && (value.kind === "this" || !storesScalar(write))) return false;
  const made = write.routine.events.filter(({ node }) => contains(value, node));
  const all = [...work, ...made];
  return !all.some(hasEffect) && !calleesIn(all).some((callee) => mayHaveEffect(program, callee));
}

function isConstant(routine: Routine, written: Expression): boolean {
  const value = withoutCasts(written);
  if (isLiteral(value)) return true;
  if (value.kind === "unary" && value.op === "&") return routine.variableNamedBy(value.operand)?.storage === "static";
  const variable = routine.variableNamedBy(value);
  const type = routine.typeAt(value);
  return value.kind === "name" && (variable ? variable.storage === "static" && !!type.const : type.kind === "enum");
}

/** Whether all of some writes store one constant in a scalar. */
export function storeOneConstant(writes: EventOf<"access">[]): boolean {
  const values = writes.map(({ routine, assigned, type, place }) =>
    assigned && isScalar(type) && !place.path.includes("[]") && isConstant(routine, assigned)
      ? routine.file.textOf(assigned)
      : undefined,
  );
  return values.every((value) => value !== undefined && value === values[0]);
}
