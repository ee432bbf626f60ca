/** Whether a function-local static has been built by some point of the program. */
import type { Event, EventOf } from "../evaluate/event.js";
import type { Routine } from "../evaluate/routine.js";
import { memoized } from "../reuse/memo.js";
import { effects } from "../summaries/effects.js";
import { FixedPoint, type Fold } from "../summaries/fixed-point.js";
import { isMain } from "../summaries/sequence.js";
import type { VariableDeclaration } from "../symbols/symbols.js";
import type { LifetimeModel } from "./lifetime-model.js";
import type { LocalStatic } from "./local-statics.js";
import { buildersOf, orderOf, registrations } from "./start-up.js";

const unresolvedCalls = effects<LifetimeModel, EventOf<"call">>({
  select: (event) => event.kind === "call" && !event.callee && !event.external && event.name,
});

/** A call that we cannot follow counts if it has the name of the function that holds the static. */
function mayBuild(program: LifetimeModel, events: readonly Event[], target: LocalStatic): boolean {
  const accessor = target.owner.head.definition?.symbol.name;
  return events.some(
    (event) =>
      registrations(program)
        .behind([event])
        .some(({ label }) => label === target.initializer) ||
      unresolvedCalls(program)
        .behind([event])
        .some(({ label }) => label === accessor),
  );
}

function isBuiltEarlier(program: LifetimeModel, target: LocalStatic, own: VariableDeclaration): boolean {
  return buildersOf(program, target.initializer).some(
    (other) => other !== own && orderOf(program, other, own, own.file) === "before",
  );
}

function* isBuiltOnEntry(program: LifetimeModel, target: LocalStatic, routine: Routine): Fold<Routine, boolean> {
  const { definition, variable, parent } = routine.head;
  if (isMain(routine)) return buildersOf(program, target.initializer).length > 0;
  if (variable?.kind === "variable" && variable.storage === "static")
    return variable.definitions.some((own) => isBuiltEarlier(program, target, own));
  // A lambda that is stored runs no sooner than that.
  const stored = parent?.eventsOf("function-escape").find(({ callable }) => callable === routine);
  const calls = parent?.eventsOf("call") ?? (definition ? program.usage.callsOf(definition.symbol) : []);
  const entries: Event[] = stored ? [stored] : calls.filter(({ callee }) => callee === routine);
  for (const entry of entries) {
    const { events } = entry.routine;
    if (!mayBuild(program, events.slice(0, events.indexOf(entry)), target) && !(yield entry.routine)) return false;
  }
  return entries.length > 0;
}

const builtOnEntry = memoized(
  (program: LifetimeModel, target: LocalStatic) =>
    new FixedPoint<Routine, boolean>(program, {
      start: true,
      fold: (routine) => isBuiltOnEntry(program, target, routine),
    }),
);

/** Whether it is built by the time that a definition's initializer, or a call, is done. */
export function isBuiltBy(program: LifetimeModel, target: LocalStatic, point: VariableDeclaration | Event): boolean {
  if ("fact" in point)
    return (
      mayBuild(program, program.routines.ofInitializer(point).events, target) || isBuiltEarlier(program, target, point)
    );
  const { events } = point.routine;
  return (
    mayBuild(program, events.slice(0, events.indexOf(point) + 1), target) ||
    builtOnEntry(program, target).of(point.routine)
  );
}
