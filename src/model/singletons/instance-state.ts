/** Whether the one object of a class has anything that a copy could lose. */
import { unique } from "../../core/collections.js";
import type { Event } from "../evaluate/event.js";
import type { LifetimeModel } from "../lifetime/lifetime-model.js";
import { effects } from "../summaries/effects.js";
import type { Effect } from "../summaries/witness.js";
import { type Accessor, accessorsOf } from "./accessors.js";
import type { Singleton } from "./singletons.js";
import { isChange } from "../lifetime/changes.js";

const writes = effects<LifetimeModel>({
  select: (event) => event.kind === "access" && isChange(event),
  follows: ({ timing }, callee) => timing === "now" && callee.kind !== "constructor" && callee.kind !== "destructor",
});

export const accessorsTo = (program: LifetimeModel, { accessor }: Singleton): Accessor[] =>
  unique([accessor, ...accessorsOf(program, accessor.instance)]);

/** A write to a field of the finished object, by a member function that clients may call or by a client itself. */
export function stateChangeOf(program: LifetimeModel, singleton: Singleton): Event | undefined {
  const { classes, routines, usage } = program;
  const { type, accessor } = singleton;
  const lineage = classes.lineageOf(type);
  const fields = lineage.flatMap(({ symbol }) => classes.fieldsOf(symbol));
  // A copy shares what a pointer leads to, unless its destructor takes that away.
  const ownsPointees = classes.hasWrittenDestructor(type);
  const isOfState = ({ place }: Effect): boolean => {
    const path = place?.path ?? [];
    const index = path.findIndex((step) => fields.some((field) => field === step));
    return index >= 0 && (ownsPointees || !path.includes("*", index));
  };
  for (const { symbol: owner, bindings } of lineage) {
    for (const method of classes.functionsOf(owner)) {
      const { symbol, fact } = method;
      if (!symbol.hasThis || symbol.isConstructor || symbol.isDestructor || symbol.name === "operator=") continue;
      if (fact.access !== "public" && !classes.isVirtual(symbol)) continue;
      const routine = routines.ofSymbol(symbol, bindings, method.file);
      const change = routine && writes(program).of(routine, routine).find(isOfState);
      if (change) return change.event;
    }
  }
  const clients = accessorsTo(program, singleton).flatMap(({ symbol }) => usage.routinesNaming(symbol));
  for (const client of unique([...clients, ...usage.routinesUsing(accessor.instance)])) {
    if (client === accessor.routine) continue;
    const change = client.withNested.flatMap((each) => writes(program).of(each, accessor.instance)).find(isOfState);
    if (change) return change.event;
  }
  return undefined;
}
