import { type EventOf, samePlace } from "../evaluate/event.js";
import { happensAtOnce } from "../summaries/witness.js";

/** The routine that starts a thread goes on to join it, or to ask its future. */
function isWaitedFor(start: EventOf<"call">): boolean {
  const calls = start.routine.eventsOf("call");
  const [launch, ...later] = calls.slice(calls.indexOf(start) + 1);
  const thread = launch?.receiver?.place;
  if (launch?.name.endsWith("async"))
    return later.some(
      ({ name, receiver, function: own }) =>
        /^(get|wait)$/.test(name) &&
        !own &&
        (receiver?.type.kind === "unknown" ||
          (receiver?.type.kind === "external" && /future$/.test(receiver.type.name))),
    );
  return later.some(
    ({ name, receiver }) =>
      name === "pthread_join" || (name === "join" && (!thread || samePlace(thread, receiver?.place))),
  );
}

/** Whether a call is over when the routine that makes it returns. */
export const endsBeforeReturn = (call: EventOf<"call">): boolean =>
  happensAtOnce(call) || (call.timing === "thread" && isWaitedFor(call));
