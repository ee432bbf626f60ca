/** Whether two threads can be at one event together. */
import type { Event, EventOf, Local, Value } from "../evaluate/event.js";
import { argumentsAt } from "../evaluate/locks.js";
import type { Routine } from "../evaluate/routine.js";
import { isNamedLikeSerializer, saysCallerLocks } from "../guesses/synchronization-names.js";
import { some, summarized } from "../summaries/fixed-point.js";
import type { UsageModel } from "../usage/usage-model.js";
import { eventsIn } from "../usage/usage.js";
import { holdsLock } from "./held-locks.js";
import { takesTicket } from "./tickets.js";
import { onEveryWayIn } from "./ways-in.js";

/** It is annotated as needing a lock, so the compiler checks its callers. */
export const demandsLock = ({ head }: Routine): boolean => head.definition?.symbol.notes.some(saysCallerLocks) ?? false;

export const keepsOthersOut = (program: UsageModel, event: Event): boolean =>
  takesTicket(program, event) || holdsLock(program, event);

/** A call's arguments before they are copied into parameters. */
export const valuesPassedTo = (call: EventOf<"call">): Partial<Value>[] =>
  argumentsAt(call).map((argument) => call.routine.valueAt(argument) ?? {});

export const parametersGiven = (call: EventOf<"call">, isIt: (argument: Partial<Value>) => boolean): Local[] =>
  valuesPassedTo(call).flatMap((value, index) => (isIt(value) && call.callee?.behaviour.parameters[index]) || []);

/** Whether a function calls the code in this parameter once or under a lock, or passes it to one that does. */
const isRunAlone = summarized(false, function* (program: UsageModel, parameter: Local) {
  const isIt = ({ place }: Partial<Value>): boolean => place?.root === parameter;
  const calls = eventsIn([parameter.owner], "call").filter((call) =>
    [{ place: call.through }, ...valuesPassedTo(call)].some(isIt),
  );
  if (calls.some((call) => call.timing === "once" || keepsOthersOut(program, call))) return true;
  return yield* some(calls.flatMap((call) => parametersGiven(call, isIt)));
});

/** The calls that are given a lambda or a function, and the test for that argument. */
export function callsHandingOn(
  program: UsageModel,
  routine: Routine,
): { calls: EventOf<"call">[]; isIt: (argument: Partial<Value>) => boolean } {
  const { parent, definition } = routine.head;
  const isIt = ({ callable }: Partial<Value>): boolean =>
    callable === routine || (Array.isArray(callable) && callable.some((symbol) => symbol === definition?.symbol));
  const users = parent ? [parent] : definition ? program.usage.routinesNaming(definition.symbol) : [];
  return { calls: eventsIn(users, "call").filter((call) => [...call.args, ...valuesPassedTo(call)].some(isIt)), isIt };
}

/** Whether a lambda or a function is handed on under a lock, or to code that runs it under one. */
function isHandedToLock(program: UsageModel, routine: Routine): boolean {
  const { calls, isIt } = callsHandingOn(program, routine);
  return calls
    .filter(({ args }) => args.some(isIt))
    .some((call) =>
      call.callee
        ? holdsLock(program, call) || parametersGiven(call, isIt).some((parameter) => isRunAlone(program, parameter))
        : isNamedLikeSerializer(call.name),
    );
}

const isEnteredAlone = onEveryWayIn<UsageModel>({
  ofRoutine: (_, routine) => routine.kind === "initializer" || demandsLock(routine) || undefined,
  ofCall: (program, call) =>
    call.timing === "now" ? keepsOthersOut(program, call) || undefined : call.timing === "once",
  ofOtherCallers: (program, routine, isCalled) => isCalled || isHandedToLock(program, routine),
});

/** A lock is held there or by every caller, a ticket admits only one thread, or it runs only once. */
export const isSerialized = (program: UsageModel, event: Event): boolean =>
  keepsOthersOut(program, event) || isEnteredAlone(program, event.routine);
