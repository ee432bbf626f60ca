import { compareText, remembered } from "../../core/collections.js";
import { endsBeforeReturn } from "../../model/lifetime/joins.js";
import { contentOf, isPointerLike } from "../../model/library/library-types.js";
import { isLocalStatic, type LocalStatic, localStaticsIn } from "../../model/lifetime/local-statics.js";
import type { Program } from "../../model/program.js";
import { type EventOf, locationOf } from "../../model/evaluate/event.js";
import { type Guard, guardsOf, isFlagLike, readsOf, testsStaticState } from "../../model/summaries/feasibility.js";
import { type Activation, callsTo, happensAtOnce, reach, type Reached } from "../../model/summaries/reach.js";
import { isBuiltin, type Type, withoutReference } from "../../model/symbols/type.js";
import type { Change, Rewrite, Rule } from "../rule.js";
import { replace } from "../support/editing.js";
import { describeRoutine, identityOf, nameOf, stepsTo } from "../support/wording.js";

/** One cause for each cycle, whichever files its statics are in. */
const newCycles = (): Map<string, object> => new Map();

export const recursiveStaticInit: Rule = {
  id: "recursive-static-init",
  family: "order",
  severity: "error",
  summary: "The initializer of a function-local static calls back into the function that holds it.",

  *check(program, file) {
    const cycles = program.own(newCycles);
    for (const local of localStaticsIn(program, file)) {
      const reentry = reentryOf(program, local);
      if (!reentry) continue;
      const members = callsTo(reentry.activation).flatMap(({ entered: { head } }) =>
        head.variable && isLocalStatic(head.variable) ? [head.variable] : [],
      );
      const symbols = [local, ...members].map(identityOf).sort(compareText);
      const accessor = describeRoutine(local.owner);
      yield {
        at: local.location,
        message: `Initializing ${nameOf(local)} calls ${accessor} again, before ${nameOf(local)} is built`,
        consequence: "The second call waits for the first to finish, so the program hangs or aborts.",
        symbols,
        cause: remembered(
          cycles,
          `${symbols.join()} ${members.length > 0 ? "" : local.location.file.path}`,
          () => ({}),
        ),
        trace: [
          ...stepsTo(reentry.activation),
          { at: locationOf(reentry.event), note: `${accessor} gets to ${nameOf(local)}, which is still being built` },
        ],
        rewrite: () => useThis(program, local),
      };
    }
  },
};

function reentryOf(program: Program, local: LocalStatic): Reached | undefined {
  const follows = local.storage === "static" ? endsBeforeReturn : happensAtOnce;
  for (const reached of reach(program, local.initializer, { follows })) {
    const { event } = reached;
    if (event.kind === "call" && event.callee === local.initializer && !guardsOf(reached).some(mayBreakCycle))
      return reached;
  }
  return undefined;
}

/** A flag, a member or an argument may be there to keep start-up off this path. A failed `open` is not. */
function mayBreakCycle(guard: Guard): boolean {
  if (guard.passes !== undefined) return !guard.passes;
  const isState = ({ place: { root }, type }: EventOf<"access">): boolean =>
    root === "this" || (root.kind === "local" && root.parameter) ? isFlagLike(type) && !isText(type) : false;
  return guard.test.kind === "other" || testsStaticState(guard) || readsOf(guard).some(isState);
}

const isText = (type: Type): boolean => type.kind === "pointer" && isBuiltin(type.to, "char");

/** Whether an activation runs on the very object that the static's initializer is constructing. */
function runsOnObject({ routine, caller }: Activation, local: LocalStatic): boolean {
  const [own, wanted] = [
    routine.head.thisType,
    isPointerLike(local.type) ? contentOf(local.type) : withoutReference(local.type),
  ];
  if (!caller || !own || own.const || wanted.kind !== "class" || own.symbol !== wanted.symbol) return false;
  if (routine.kind === "constructor" && caller.activation.routine === local.initializer) return true;
  const receiver = caller.call.receiver?.place;
  return receiver?.root === "this" && receiver.path.length === 0 && runsOnObject(caller.activation, local);
}

/** Where it is the object's own code that asks the accessor, it has the object already. */
function useThis(program: Program, local: LocalStatic): Rewrite | undefined {
  const { owner, initializer } = local;
  const { definition } = owner.head;
  const result = owner.result?.place ?? owner.result?.target;
  const returns = definition?.signature.returns.kind;
  if (result?.root !== local || result.path.some((step) => step !== "*")) return undefined;
  if (returns !== "reference" && returns !== "pointer") return undefined;
  const changes: Change[] = [];
  const follows = (call: EventOf<"call">): boolean => happensAtOnce(call) && call.callee !== owner;
  for (const { event, activation } of reach(program, initializer, { follows })) {
    if (event.kind !== "call" || event.callee !== owner) continue;
    if (event.node.inMacro || event.args.length > 0 || !runsOnObject(activation, local)) return undefined;
    const at = locationOf(event);
    const isMemberAccess = at.file.text[at.end] === ".";
    if (returns === "pointer") changes.push(replace(at, "this"));
    else changes.push(isMemberAccess ? replace({ ...at, end: at.end + 1 }, "this->") : replace(at, "(*this)"));
  }
  return changes.length > 0 ? { safety: "unsafe", title: "Use `this` instead of the accessor", changes } : undefined;
}
