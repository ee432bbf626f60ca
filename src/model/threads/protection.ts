import { type Event, type Lock, variableAt } from "../evaluate/event.js";
import type { Routine } from "../evaluate/routine.js";
import { roleOf } from "../library/library-types.js";
import type { LifetimeModel } from "../lifetime/lifetime-model.js";
import { survey } from "../reuse/question.js";
import { eachCallerOf } from "../summaries/sequence.js";

/** Thread-safety annotations by which a function demands a lock of its callers. */
const DEMANDS_LOCK = /LOCKS_REQUIRED|REQUIRES|locks_required|requires_capability/;

const DEEPEST_CALLER = 8;

const THREAD_WORDS = new Set([
  "pthread_create",
  "jthread",
  "CreateThread",
  "_beginthreadex",
  "QThread",
  "QtConcurrent",
  "QThreadPool",
]);

/** Whether the repository starts threads at all. */
export const usesThreads = survey(
  "uses threads",
  ({ files }: LifetimeModel) =>
    () =>
      files.some(
        ({ scan }) =>
          scan.words.some((word) => THREAD_WORDS.has(word)) ||
          scan.directives.some(
            (each) =>
              each.kind === "include" && each.angled && /^(thread|future|omp\.h|boost\/thread.*)$/.test(each.target),
          ),
      ),
);

export function demandsLock({ head }: Routine): boolean {
  return head.definition?.symbol.notes.some((note) => DEMANDS_LOCK.test(note)) ?? false;
}

const isForReaders = ({ guard }: Lock): boolean =>
  guard?.type.kind === "external" && /^(std::shared_lock|QReadLocker)$/.test(guard.type.name);

/** A write under nothing but a reader's lock, which lets other readers in. */
export function writesAsReader(event: Event): boolean {
  const { locks } = event.context;
  return event.kind === "access" && event.mode === "write" && locks.length > 0 && locks.every(isForReaders);
}

/** Whether a lock is held at an event. A mutex that each call makes for itself keeps nobody out. */
export function holdsLock(event: Event): boolean {
  const { routine, context, node } = event;
  if (writesAsReader(event)) return false;
  const isShared = ({ mutex }: Lock): boolean => {
    const local = variableAt(mutex);
    if (local?.kind !== "local" || local.storage !== "automatic" || !local.variable) return true;
    return local.owner !== routine || roleOf(local.type) !== "mutex";
  };
  const start = routine.head.code[0]?.start ?? node.start;
  return (
    context.locks.some(isShared) ||
    routine.file
      .directivesIn({ start, end: node.start })
      .some((each) => each.kind === "other" && /^pragma\s+omp\s+(critical|single|master|atomic)/.test(each.text))
  );
}

/** Whether no two threads can be at an event together: a lock is held there or by every caller, or it runs only once. */
export function isSerialized(program: LifetimeModel, event: Event, visiting: Routine[] = []): boolean {
  const { routine } = event;
  if (holdsLock(event) || routine.kind === "initializer") return true;
  if (visiting.length > DEEPEST_CALLER || demandsLock(routine)) return true;
  let isCalled = false;
  for (const call of eachCallerOf(program, routine)) {
    // A cycle of calls has no say: what counts is how it is entered.
    if (call.routine === routine || visiting.includes(call.routine)) continue;
    if (call.timing !== "once" && !(call.timing === "now" && isSerialized(program, call, [...visiting, routine])))
      return false;
    isCalled = true;
  }
  return isCalled || mayRunUnderLock(routine);
}

/** A lambda that is handed to something else may well be run under that thing's lock. */
function mayRunUnderLock(routine: Routine): boolean {
  const calls = routine.kind === "lambda" ? (routine.head.parent?.eventsOf("call") ?? []) : [];
  return calls.some(
    ({ name, args }) => /once|lock|sync/i.test(name) && args.some(({ callable }) => callable === routine),
  );
}
