import type { ExpressionOf } from "../../frontend/facts/code.js";
import {
  isSetElsewhere,
  type LazyInitialization,
  lazyInitializationsOf,
  subjectOf,
  usesResultOf,
} from "../../model/threads/lazy-initialization.js";
import { isForOthers, isPublicInterface } from "../../model/threads/audience.js";
import { runsOnMainThread } from "../../model/threads/main-thread.js";
import { type Meeting, meetingAt, type Miss } from "../../model/threads/meetings.js";
import { repeatsHarmlessly } from "../../model/threads/same-value.js";
import { usesThreads } from "../../model/threads/thread-candidates.js";
import { MISSING_THREADS, stepsToMeeting } from "../support/race-evidence.js";
import { locksAt } from "../../model/threads/held-locks.js";
import { calleesIn, leadsTo } from "../../model/threads/callees.js";
import { endsUnseen, isLibraryCall } from "../../model/threads/unseen-code.js";
import { isSerialized } from "../../model/threads/protection.js";
import { type Event, type EventOf, locationOf, type Variable } from "../../model/evaluate/event.js";
import { localObjectOf, namesPassedTo } from "../../model/evaluate/locks.js";
import { isNamedLikeFence } from "../../model/guesses/synchronization-names.js";
import { FENCES } from "../../model/library/library-threads.js";
import type { Program } from "../../model/program.js";
import { isScalar } from "../../model/symbols/type.js";
import { methodCallOn } from "../../model/usage/surroundings.js";
import type { Rewrite, Rule } from "../rule.js";
import { replace } from "../support/editing.js";
import { initializeOnce } from "../support/initialize-once.js";
import { code, describeRoutine, identityOf, nameOf } from "../support/wording.js";

export const doubleCheckedLocking: Rule = {
  id: "double-checked-locking",
  family: "singletons",
  severity: "error",
  summary: "Check, lock, check again: the first check reads, with no ordering, what another thread is writing.",

  *check(program, file) {
    for (const lazy of lazyInitializationsOf(program, file)) {
      const { routine, checks, write, type } = lazy;
      const variable = subjectOf(lazy);
      const [{ read, statement }] = checks;
      // A lock that only a name suggests is no ground for a finding.
      const [lock] = checks.slice(1).flatMap((check) => locksAt(program, check.read).filter(({ isGuess }) => !isGuess));
      if (!variable || !lock || isSerialized(program, read) || isMode(program, lazy, variable)) continue;
      if (lazy.isAtomic && !lacksOrdering(program, lazy)) continue;
      const meeting = meetingAt(program, read);
      const flaw = lazy.isAtomic
        ? "is accessed with relaxed ordering"
        : `is not atomic${type.volatile ? `, and ${code("volatile")} orders nothing` : ""}`;
      yield {
        at: routine.file.at(statement.condition),
        message: `Double-checked locking on ${nameOf(variable)}, which ${flaw}`,
        consequence:
          "A thread that skips the lock can see the new value before it sees the work that came first, and use a half-built object.",
        symbols: [identityOf(variable), identityOf(routine)],
        cause: statement,
        missingEvidence: () => missingEvidenceFor(program, lazy, meeting),
        trace: [
          ...(typeof meeting === "object" ? stepsToMeeting(meeting) : []),
          { at: locationOf(read), note: `${describeRoutine(routine)} reads ${nameOf(variable)} with no lock held` },
          {
            at: lock.event.routine.file.at(lock.guard?.variable ?? lock.event.node),
            note: "the lock is taken only after that",
          },
          {
            at: locationOf(write),
            note: `${nameOf(variable)} is published here, and nothing orders this write before the first read`,
          },
        ],
        rewrite: () => strengthen(lazy) ?? initializeOnce(program, lazy),
      };
    }
  },
};

/** The lock shows that the author expects threads. So callers that we cannot see are taken to be on several. */
function missingEvidenceFor(program: Program, lazy: LazyInitialization, meeting: Meeting | Miss): string | undefined {
  const { routine, isFlag } = lazy;
  if (!isFlag && repeatsHarmlessly(program, lazy)) return MISSING_THREADS["same-value"];
  if (typeof meeting === "object") return undefined;
  if (meeting === "threadless-arm" || meeting === "first-use-is-early") return MISSING_THREADS[meeting];
  if (isForOthers(program, routine.file) || isPublicInterface(program, routine)) return undefined;
  if (!usesThreads(program)) return MISSING_THREADS["no-threads"];
  return meeting === "open" && !runsOnMainThread(program, routine) ? undefined : MISSING_THREADS[meeting];
}

/** It makes an object or fills a table, as opposed to changing a number. */
const builds = (event: Event): boolean =>
  event.kind === "new" ||
  (event.kind === "access" &&
    event.mode === "write" &&
    !localObjectOf(event.place) &&
    (!isScalar(event.type) || event.type.kind === "pointer" || event.place.path.includes("[]")));

const mayBuild = leadsTo(builds);

/** A flag that other code sets too, and behind which nothing is built or worked out for the caller, is a switch. */
function isMode(program: Program, lazy: LazyInitialization, flag: Variable): boolean {
  const { isFlag, routine, write, checks } = lazy;
  if (!isFlag || !isSetElsewhere(program, lazy, flag)) return false;
  const isGuarded = ({ context }: Event): boolean =>
    context.conditions.some((test) => test === checks[1]?.statement.condition);
  const work = write.routine.events.filter((event) => event !== write && isGuarded(event));
  return (
    !usesResultOf(routine, work) && !work.some(builds) && !calleesIn(work).some((callee) => mayBuild(program, callee))
  );
}

/** The `relaxed` argument of the `load` or `store` that makes an access. */
function relaxedOrderOf(access: EventOf<"access">): ExpressionOf<"name"> | undefined {
  const order = methodCallOn(access)?.args.at(-1);
  return order?.kind === "name" &&
    /^(memory_order_)?relaxed$/.test(order.name) &&
    !access.routine.variableNamedBy(order)
    ? order
    : undefined;
}

/** A fence between threads, other than one whose memory order is `tooWeak`. */
function isFence(event: Event, program: Program, tooWeak: RegExp): boolean {
  if (event.kind !== "call") return false;
  if (isLibraryCall(event, FENCES)) return !namesPassedTo(event).some((order) => tooWeak.test(order));
  return isNamedLikeFence(event.name) && endsUnseen(program, event);
}

const hasAcquireFence = leadsTo((event, program: Program) => isFence(event, program, /(release|relaxed)$/i));
const hasReleaseFence = leadsTo((event, program: Program) => isFence(event, program, /(acquire|relaxed)$/i));

function lacksOrdering(program: Program, { checks: [{ read }], write }: LazyInitialization): boolean {
  return (
    (relaxedOrderOf(read) !== undefined && !hasAcquireFence(program, read.routine)) ||
    (relaxedOrderOf(write) !== undefined && !hasReleaseFence(program, write.routine))
  );
}

function strengthen({ checks: [{ read }], write, isAtomic }: LazyInitialization): Rewrite | undefined {
  const orders = [
    { file: read.routine.file, order: relaxedOrderOf(read), needed: "acquire" },
    { file: write.routine.file, order: relaxedOrderOf(write), needed: "release" },
  ];
  if (!isAtomic || orders.some(({ order }) => order?.inMacro)) return undefined;
  const changes = orders.flatMap(({ file, order, needed }) =>
    order ? replace(file.at(order), file.textOf(order).replace("relaxed", needed)) : [],
  );
  return { safety: "safe", title: "Load with acquire, and store with release", changes };
}
