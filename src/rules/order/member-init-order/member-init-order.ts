import { groupBy } from "../../../core/collections.js";
import { spellName } from "../../../frontend/facts/code.js";
import { contains } from "../../../frontend/facts/walk.js";
import { libraryTraits } from "../../../model/library/library-types.js";
import {
  constructorRoutines,
  initializersOf,
  type MemberUse,
  memberUses,
} from "../../../model/lifetime/member-uses.js";
import { isAlsoRead } from "../../../model/usage/surroundings.js";
import { suspectConstructorsOf } from "./member-suspects.js";
import { qualifiedName, type VariableSymbol } from "../../../model/symbols/symbols.js";
import type { Program } from "../../../model/program.js";
import { locationOf } from "../../../model/evaluate/event.js";
import { eventsTo } from "../../../model/summaries/witness.js";
import type { Routine } from "../../../model/evaluate/routine.js";
import { needsObject } from "../../../model/lifetime/needs-object.js";
import { typeKey } from "../../../model/symbols/type.js";
import type { Problem, Rule } from "../../rule.js";
import { reorderMembers, useParameter } from "./member-order.js";
import { onlyOnFailure, takesOrdinaryPath } from "../../support/ordinary-paths.js";
import { code, describeRoutine, stepsTo } from "../../support/wording.js";

export const memberInitOrder: Rule = {
  id: "member-init-order",
  family: "order",
  severity: "error",
  summary: "A member initializer reads a member that is declared later, so is not initialized yet.",

  *check(program, file) {
    for (const symbol of program.scopes.classesOf(file)) {
      const isSuspect = suspectConstructorsOf(program, symbol);
      if (!isSuspect) continue;
      const fields = program.classes.fieldsOf(symbol);
      for (const constructor of constructorRoutines(program, symbol))
        if (isSuspect(constructor)) yield* problemsIn(program, constructor, fields);
    }
  },
};

function* problemsIn(program: Program, constructor: Routine, fields: VariableSymbol[]): Generator<Problem> {
  const uses = memberUses(program, constructor, fields);
  const positionOf = (field: VariableSymbol | undefined): number => (field ? fields.indexOf(field) : -1);
  const early = uses.filter(
    (use) =>
      positionOf(use.used) >= positionOf(use.user) &&
      needsValue(program, use) &&
      !uses.some((other) => other.used === use.used && other !== use && setsItEarly(other)) &&
      !mayOnlyBind(program, use, constructor),
  );
  for (const same of groupBy(early, ({ used }) => used).values()) {
    const use = same.find((each) => takesOrdinaryPath(program, each)) ?? (same[0] as MemberUse);
    const { user, used, initializer, event } = use;
    const withParameter = useParameter(program, constructor, use, uses);
    const subject = user ? code(user.name) : code(initializer ? spellName(initializer.target) : "");
    const [first = event, second = event] = eventsTo(use);
    const verb = event.mode === "write" ? "changes" : "reads";
    yield {
      at: locationOf(initializer ? first : second),
      message: `The initializer of ${subject} ${verb} ${code(used.name)}, which is not initialized yet`,
      consequence: "It works on whatever the memory held before, which can differ from one run to the next.",
      symbols: [qualifiedName(used), subject],
      // A new order mends every constructor, and a parameter only its own.
      cause: withParameter ? undefined : used,
      shares: [used],
      missingEvidence: () => onlyOnFailure(program, use),
      trace: [
        ...stepsTo(use),
        { at: locationOf(event), note: `${describeRoutine(event.routine)} ${verb} ${code(used.name)}` },
        { at: used.location, note: `${code(used.name)} ${whyLater(use, subject)}` },
      ],
      rewrite: () => withParameter ?? reorderMembers(program, use),
    };
  }
}

function whyLater({ user, used }: MemberUse, subject: string): string {
  if (user === used) return "has no value until its own initializer is done";
  return user
    ? `is declared after ${subject}, and members are initialized in the order of their declarations`
    : `is a member, and no member is initialized before ${subject}`;
}

function needsValue({ types }: Program, { event, used, user, initializer }: MemberUse): boolean {
  const type = types.ofVariable(used);
  // A reference has no address of its own: to name it is to read it.
  if (type.kind === "reference") return true;
  if (event.mode === "write") return libraryTraits(event.type) !== undefined;
  const [argument, ...others] = (initializer ?? user?.first.initializer)?.args ?? [];
  const isCopied = argument === event.node && others.length === 0 && user !== undefined;
  return (
    needsObject(event) || (isCopied && typeKey(types.ofVariable(user)) === typeKey(type) && type.kind !== "unknown")
  );
}

/** An earlier initializer may assign a plain member, or hand it out to be filled in. */
function setsItEarly({ event }: MemberUse): boolean {
  return !libraryTraits(event.type) && (event.mode === "write" || event.mode === "escape") && !isAlsoRead(event);
}

/** Code that we cannot see may take a number by reference, to keep it or to fill it in. */
function mayOnlyBind({ types }: Program, { event, used }: MemberUse, constructor: Routine): boolean {
  const { events } = event.routine;
  const [next, ...later] = events.slice(events.indexOf(event) + 1);
  if (next?.kind !== "access" || next.mode !== "escape" || next.node !== event.node) return false;
  const call = later.find((each) => each.kind === "call" && contains(each.node, event.node));
  if (call?.kind !== "call" || (call.receiver && !call.constructs && call.receiver.place === event.place)) return false;
  if (!call.external || (call.constructs && types.ofVariable(used).kind !== "pointer")) return true;
  return !used.first.initializer && !initializersOf(constructor).some(({ target }) => target.name === used.name);
}
