import { groupBy, unique } from "../../core/collections.js";
import { contains, statementsOf } from "../../frontend/facts/walk.js";
import { type ClassSymbol, qualifiedName } from "../../model/symbols/symbols.js";
import type { Program } from "../../model/program.js";
import { type EventOf, locationOf } from "../../model/evaluate/event.js";
import type { Routine } from "../../model/evaluate/routine.js";
import { asAccessor } from "../../model/singletons/accessors.js";
import type { Singleton } from "../../model/singletons/singletons.js";
import { eventsIn } from "../../model/usage/usage.js";
import type { Rule } from "../rule.js";
import { clientsOf, trueSingletonsIn } from "../support/true-singletons.js";
import { code, describeRoutine } from "../support/wording.js";

/** It is ordinary for a class to use one or two singletons, such as a log and the settings. */
const SEVERAL = 3;

interface Dependency {
  user: ClassSymbol;
  singleton: Singleton;
  call: EventOf<"call">;
}

export const singletonDependency: Rule = {
  id: "singleton-dependency",
  family: "advice",
  severity: "note",
  summary: "A class reaches for several singletons, which a test cannot replace.",

  *checkAll(program) {
    const singletons = unique(program.files.flatMap((file) => trueSingletonsIn(program, file))).filter(
      ({ accessor }) => !accessor.type.const,
    );
    if (singletons.length < SEVERAL) return;
    const rankOf = ({ accessor }: Singleton): number => Number(accessor.instance.kind !== "local");
    singletons.sort((left, right) => rankOf(left) - rankOf(right));
    const all = singletons.flatMap((singleton) => dependenciesOn(program, singleton));
    for (const [user, dependencies] of groupBy(all, (dependency) => dependency.user)) {
      if (dependencies.length < SEVERAL) continue;
      const names = dependencies.map(({ singleton }) => code(singleton.type.symbol.name));
      yield {
        at: user.location,
        message: `${code(user.name)} reaches for ${names.length} singletons: ${names.join(", ")}`,
        consequence: "Its interface hides what it needs, and a test cannot replace them: pass them to its constructor.",
        symbols: [qualifiedName(user)],
        trace: dependencies.map(({ call }, index) => ({
          at: locationOf(call),
          note: `${describeRoutine(call.routine.outermost)} fetches ${names[index]}`,
        })),
      };
    }
  },
};

/** The first call in each class that fetches a singleton, also through a shorthand such as `config()`. */
function dependenciesOn(program: Program, singleton: Singleton): Dependency[] {
  const { accessor, type } = singleton;
  const gives = (routine: Routine | undefined): boolean => asAccessor(program, routine)?.instance === accessor.instance;
  const direct = clientsOf(program, accessor);
  const shorthands = direct
    .filter((routine) => statementsOf(routine.head.definition?.body?.block).length === 1 && gives(routine))
    .flatMap((routine) => asAccessor(program, routine) ?? []);
  const found = new Map<ClassSymbol, Dependency>();
  for (const routine of [...direct, ...shorthands.flatMap((shorthand) => clientsOf(program, shorthand))]) {
    const user = routine.head.thisType?.symbol;
    // A class that a macro makes, such as a test, has no constructor to change.
    if (!user || user === type.symbol || user.entry.fact.inMacro || found.has(user)) continue;
    const call = eventsIn([routine], "call").find(
      ({ callee }) => callee?.head.definition?.signature.parameters.every((each) => each.default) && gives(callee),
    );
    // A constructor that asks for them in its initializers is where they are meant to be chosen.
    const body = routine.head.definition?.body?.block;
    if (call && body && contains(body, call.node)) found.set(user, { user, singleton, call });
  }
  return [...found.values()];
}
