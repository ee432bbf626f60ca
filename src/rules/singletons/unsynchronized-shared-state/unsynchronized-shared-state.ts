import { racesIn } from "./shared-writes.js";
import { locationOf, staticRoot } from "../../../model/evaluate/event.js";
import { callsTo } from "../../../model/summaries/witness.js";
import type { Rule } from "../../rule.js";
import { synchronize } from "./synchronize.js";
import { callStep, describeRoutine, identityOf, nameOf } from "../../support/wording.js";

export const unsynchronizedSharedState: Rule = {
  id: "unsynchronized-shared-state",
  family: "singletons",
  severity: "warning",
  summary: "Threads that run together write a static, or a singleton's member, with no lock.",

  *check(program, file) {
    for (const race of racesIn(program, file)) {
      const { launch, write, rival } = race;
      const variable = write.place.path.findLast((step) => typeof step === "object") ?? staticRoot(write.place);
      if (!variable) continue;
      const steps = callsTo(write).map(({ call, entered }) =>
        call.timing === "thread"
          ? {
              at: locationOf(call),
              note: `${describeRoutine(call.routine)} runs ${describeRoutine(entered)} on a thread`,
            }
          : callStep(call, entered),
      );
      const meanwhile =
        rival === launch.calls[0]
          ? "the loop starts the next thread without waiting for this one"
          : "this writes it too, before the first thread is joined";
      yield {
        at: locationOf(write.event),
        message: `${nameOf(variable)} is written with no lock by threads that run at the same time`,
        consequence: "Updates get lost, and a container or string that two threads change together is corrupted.",
        symbols: [identityOf(variable)],
        cause: variable,
        trace: [
          ...steps,
          {
            at: locationOf(write.event),
            note: `${describeRoutine(write.event.routine)} writes ${nameOf(variable)} with no lock held`,
          },
          { at: locationOf(rival), note: meanwhile },
        ],
        rewrite: () => synchronize(program, race, variable),
      };
    }
  },
};
