import type { Program } from "../program.js";
import type { Event, EventOf } from "../routines/events.js";
import type { Routine } from "../routines/routine.js";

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
export function usesThreads({ files }: Program): boolean {
  return files.some(
    ({ scan }) =>
      scan.words.some((word) => THREAD_WORDS.has(word)) ||
      scan.directives.some(
        (each) =>
          each.kind === "include" && each.angled && /^(thread|future|omp\.h|boost\/thread.*)$/.test(each.target),
      ),
  );
}

function callsOf(program: Program, routine: Routine): EventOf<"call">[] {
  const { parent, definition } = routine.head;
  if (parent)
    return routine.outermost.withNested
      .flatMap((each) => each.eventsOf("call"))
      .filter(({ callee }) => callee === routine);
  return definition ? program.usage.callsOf(definition.symbol) : [];
}

/** Whether no two threads can be at an event together: a lock is held there or by every caller, or it runs only once. */
export function isSerialized(program: Program, event: Event, visiting: Routine[] = []): boolean {
  const { routine, context } = event;
  if (context.locks.length > 0 || routine.kind === "initializer" || visiting.includes(routine)) return true;
  const symbol = routine.head.definition?.symbol;
  if (visiting.length > DEEPEST_CALLER || symbol?.notes.some((note) => DEMANDS_LOCK.test(note))) return true;
  const calls = callsOf(program, routine);
  // A lambda that is handed to something else may well be run under that thing's lock.
  if (calls.length === 0)
    return (
      routine.kind === "lambda" &&
      routine.head.parent
        ?.eventsOf("call")
        .some(({ name, args }) => /once|lock|sync/i.test(name) && args.some(({ callable }) => callable === routine)) ===
        true
    );
  return calls.every(
    (call) => call.timing === "once" || (call.timing === "now" && isSerialized(program, call, [...visiting, routine])),
  );
}
