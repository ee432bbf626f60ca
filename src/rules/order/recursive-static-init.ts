import { compareText, remembered } from "../../core/collections.js";
import { endsBeforeReturn } from "../../model/lifetime/joins.js";
import { contentOf, isPointerLike } from "../../model/library/library-types.js";
import { isLocalStatic, type LocalStatic, localStaticsIn } from "../../model/lifetime/local-statics.js";
import type { Program } from "../../model/program.js";
import { type Event, type EventOf, locationOf } from "../../model/evaluate/event.js";
import { constantsAtAnyTime, flagReadsOf, testsChangingFlag } from "../../model/lifetime/flags.js";
import { type EffectQuestion, Effects, effects } from "../../model/summaries/effects.js";
import type { Guard } from "../../model/summaries/guards.js";
import { callsTo, type Effect, happensAtOnce } from "../../model/summaries/witness.js";
import { isBuiltin, type Type, withoutReference } from "../../model/symbols/type.js";
import type { Change, Rewrite, Rule } from "../rule.js";
import { replace } from "../support/editing.js";
import { onlyOnFailure, onOrdinaryPaths, takesOrdinaryPath } from "../support/ordinary-paths.js";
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
      const shortest = reentryOf(program, local, "any");
      if (!shortest) continue;
      const reentry = takesOrdinaryPath(program, shortest)
        ? shortest
        : (reentryOf(program, local, "ordinary") ?? shortest);
      const members = callsTo(shortest).flatMap(({ entered: { head } }) =>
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
        missingEvidence: () => onlyOnFailure(program, reentry),
        trace: [
          ...stepsTo(reentry),
          { at: locationOf(reentry.event), note: `${accessor} gets to ${nameOf(local)}, which is still being built` },
        ],
        rewrite: () => useThis(program, local),
      };
    }
  },
};

type Paths = "any" | "ordinary";

const INITIALIZATIONS: EffectQuestion<Program> = {
  select: (event) => event.kind === "call" && event.timing === "once" && event.callee,
  constants: constantsAtAnyTime,
  stopsAt: mayBreakCycle,
};
const onPaths = (question: EffectQuestion<Program>): Record<Paths, (program: Program) => Effects<Program>> => ({
  any: effects(question),
  ordinary: effects(onOrdinaryPaths(question)),
});
const onThisThread = onPaths(INITIALIZATIONS);
const onAwaitedThreads = onPaths({ ...INITIALIZATIONS, follows: endsBeforeReturn });

/** Another thread has its own copy of a `thread_local`. */
function reentryOf(program: Program, { storage, initializer }: LocalStatic, paths: Paths): Effect | undefined {
  const initializations = (storage === "static" ? onAwaitedThreads : onThisThread)[paths](program);
  return initializations.of(initializer).find(({ label }) => label === initializer);
}

/** A flag, a member or an argument may be there to keep start-up off this path. A failed `open` is not. */
function mayBreakCycle({ test, passes }: Guard, { routine }: Event, program: Program): boolean {
  if (passes !== undefined) return !passes;
  const isState = ({ place: { root }, type }: EventOf<"access">): boolean =>
    (root === "this" || (root.kind === "local" && root.parameter !== undefined)) && !isText(type);
  return (
    test.kind === "other" ||
    flagReadsOf(program, test, routine).some(isState) ||
    testsChangingFlag(program, test, routine)
  );
}

const isText = (type: Type): boolean => type.kind === "pointer" && isBuiltin(type.to, "char");

/** Whether a chain of calls ends in code that runs on the very object that the static's initializer is constructing. */
function runsOnObject(effect: Effect, local: LocalStatic): boolean {
  const wanted = isPointerLike(local.type) ? contentOf(local.type) : withoutReference(local.type);
  const calls = callsTo(effect);
  const staysOnIt = ({ call, entered }: (typeof calls)[number], index: number): boolean => {
    const own = entered.head.thisType;
    if (!own || own.const || wanted.kind !== "class" || own.symbol !== wanted.symbol) return false;
    const receiver = call.receiver?.place;
    return index === 0 ? entered.kind === "constructor" : receiver?.root === "this" && receiver.path.length === 0;
  };
  return calls.length > 0 && calls.every(staysOnIt);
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
  const accessorCalls = new Effects<Program, EventOf<"call">>(program, {
    select: (event) => event.kind === "call" && event.callee === owner && event,
    follows: (call) => happensAtOnce(call) && call.callee !== owner,
  });
  for (const call of accessorCalls.of(initializer)) {
    const { event } = call;
    if (event.node.inMacro || event.args.length > 0 || !runsOnObject(call, local)) return undefined;
    const at = locationOf(event);
    const isMemberAccess = at.file.text[at.end] === ".";
    if (returns === "pointer") changes.push(replace(at, "this"));
    else changes.push(isMemberAccess ? replace({ ...at, end: at.end + 1 }, "this->") : replace(at, "(*this)"));
  }
  return changes.length > 0 ? { safety: "unsafe", title: "Use `this` instead of the accessor", changes } : undefined;
}
