import { type Race, racesIn } from "./shared-writes.js";
import { locationOf, staticRoot, type Variable } from "../../../model/evaluate/event.js";
import { callsTo } from "../../../model/summaries/witness.js";
import type { Program } from "../../../model/program.js";
import { accessorsOf } from "../../../model/singletons/accessors.js";
import { isInThreadedLibrary, threadsCountFor } from "../../../model/threads/audience.js";
import { storeOneConstant } from "../../../model/threads/same-value.js";
import { areBuiltApart, isThreadlessArm } from "../../../model/threads/threadless-arms.js";
import { entranceStep, MISSING_THREADS } from "../../support/race-evidence.js";
import type { Rule } from "../../rule.js";
import { synchronize } from "./synchronize.js";
import { describeRoutine, identityOf, nameOf } from "../../support/wording.js";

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
        entranceStep({ call, entered, kind: call.timing === "thread" ? "thread" : "call" }),
      );
      const meanwhile =
        rival === launch.calls[0]
          ? "the loop starts the next thread without waiting for this one"
          : "this leads to a write of it too, before the first thread is joined";
      yield {
        at: locationOf(write.event),
        message: `${nameOf(variable)} is written with no lock by threads that run at the same time`,
        consequence: "Updates get lost, and a container or string that two threads change together is corrupted.",
        symbols: [identityOf(variable)],
        cause: wholeOf(program, race) ?? variable,
        shares: [staticRoot(write.place) ?? variable],
        missingEvidence: () => missingEvidenceFor(program, race),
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

/** The fields of a plain static are one cause. A singleton's members each need their own mending. */
function wholeOf(program: Program, { write }: Race): Variable | undefined {
  const root = staticRoot(write.place);
  return root && accessorsOf(program, root).length === 0 ? root : undefined;
}

function missingEvidenceFor(program: Program, { launch, write, rivalWrites }: Race): string | undefined {
  const at = locationOf(write.event);
  if (isThreadlessArm(at) || launch.calls.some((call) => areBuiltApart(program, at, locationOf(call))))
    return MISSING_THREADS["threadless-arm"];
  // A test's threads show how a library's users may call it.
  if (!threadsCountFor(program, launch.calls[0].routine.file, at.file) && !isInThreadedLibrary(program, at.file))
    return MISSING_THREADS["only-tests"];
  const writes = [write, ...rivalWrites].map(({ event }) => event);
  return storeOneConstant(writes) ? MISSING_THREADS["same-value"] : undefined;
}
