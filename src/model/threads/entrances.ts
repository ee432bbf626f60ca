/** The last step by which control gets into a routine: a call, or the start of a thread. */
import type { EventOf, Local, Value } from "../evaluate/event.js";
import type { Routine } from "../evaluate/routine.js";
import * as library from "../library/library-threads.js";
import { bareName } from "../library/library-functions.js";
import type { LifetimeModel } from "../lifetime/lifetime-model.js";
import { memoized } from "../reuse/memo.js";
import { summarized } from "../summaries/fixed-point.js";
import { typeKey } from "../symbols/type.js";
import { eventsIn } from "../usage/usage.js";
import { isDeferred, launchesOf } from "./launches.js";
import { callsHandingOn, parametersGiven, valuesPassedTo } from "./protection.js";
import { threadStartersIn } from "./thread-candidates.js";
import { openCallsOf, startsOfThreadClass, workerOf } from "./thread-classes.js";
import { callsInto } from "./ways-in.js";

type Call = EventOf<"call">;

export interface Entrance {
  call: Call;
  entered: Routine;
  /**
   * - `call`: it runs on the caller's thread.
   * - `callback`: so it does, called by the function that it is passed to.
   * - `thread`: on a thread of its own.
   * - `object`: as the entry of the thread object that the call makes or starts.
   * - `job`: on a thread of the pool that it is handed to.
   * - `team`: on several threads at once.
   */
  kind: "call" | "callback" | "thread" | "object" | "job" | "team";
  /** The start of the only thread that runs such jobs, one after the other. */
  soleWorker?: Call;
}

type Handling = Pick<Entrance, "kind" | "soleWorker">;

const repeats = (program: LifetimeModel, start: Call): boolean => launchesOf(program, start)[0]?.repeats ?? false;

const USES = [undefined, "callback", "thread", "team"] as const;

/** How a function runs the code in a parameter, as an index into `USES`. */
const useOf = summarized<LifetimeModel, Local, number>(0, function* (program, parameter) {
  const isIt = ({ place }: Partial<Value>): boolean => place?.root === parameter;
  const calls = eventsIn([parameter.owner], "call");
  let use = 0;
  for (const call of calls) {
    let own = call.through?.root === parameter ? USES.indexOf("callback") : 0;
    if (valuesPassedTo(call).some(isIt))
      for (const next of parametersGiven(call, isIt)) own = Math.max(own, yield next);
    const start = [call, ...calls.filter(({ callee }) => callee === call.routine)].find(
      ({ timing }) => timing === "thread",
    );
    if (own > 0 && start) own = Math.max(own, USES.indexOf("thread"));
    if (USES[own] === "thread" && repeats(program, start ?? call)) own = USES.indexOf("team");
    use = Math.max(use, own);
  }
  return use;
});

/** The start of a thread, in the same file, that runs an Asio event loop. A strand may keep its handlers apart. */
function eventLoopFor(program: LifetimeModel, { routine: { file } }: Call): Call | undefined {
  const runsLoop = ({ name, receiver }: Call): boolean =>
    name === "run" && !!receiver && library.ASIO_CONTEXT.test(typeKey(receiver.type));
  if (library.ASIO_STRANDS.some((word) => file.hasWord(word))) return undefined;
  return eventsIn(threadStartersIn(program, file), "call").find(
    ({ timing, callee }) => timing === "thread" && callee && openCallsOf(program, callee).some(runsLoop),
  );
}

const onWorkers = (program: LifetimeModel, start: Call | undefined): Handling | undefined =>
  start && { kind: "job", soleWorker: repeats(program, start) ? undefined : start };

function handlingByLibrary(program: LifetimeModel, call: Call): Handling | undefined {
  const { name, receiver, args } = call;
  const types = [receiver, args[0]].flatMap((value) => (value ? typeKey(value.type) : []));
  if (library.PARALLEL_ALGORITHMS.has(bareName(name))) return { kind: "team" };
  if (types.some((type) => library.POOL_CLASSES.test(type))) return { kind: "job" };
  return library.ASIO_HANDLER_TAKERS.test(name) ? onWorkers(program, eventLoopFor(program, call)) : undefined;
}

/** What becomes of the code that a call is given. */
function handlingBy(
  program: LifetimeModel,
  call: Call,
  isIt: (value: Partial<Value>) => boolean,
): Handling | undefined {
  const owner = (call.function ?? call.overloads?.[0] ?? call.callee?.head.definition?.symbol)?.parent;
  if (!owner) return call.timing === "now" ? handlingByLibrary(program, call) : undefined;
  const kind = USES[Math.max(0, ...parametersGiven(call, isIt).map((parameter) => useOf(program, parameter)))];
  const job = owner.kind === "class" ? onWorkers(program, workerOf(program, owner)) : undefined;
  // A pool wraps its job in a lambda, which reads as a call of it.
  return kind === "callback" ? (job ?? { kind }) : kind ? { kind } : job;
}

/** A template's function with its arguments filled in. Its calls are only those that give these arguments. */
export const isInstance = ({ head: { site, parent } }: Routine): boolean =>
  !parent && [...site.bindings.values()].some(({ kind }) => kind !== "parameter");

/** Two definitions of one function, each for its own program. */
const areNamesakes = ({ head: { definition: one } }: Routine, { head: { definition: other } }: Routine): boolean =>
  one !== other && one?.symbol === other?.symbol;

export const entrancesOf = memoized((program: LifetimeModel, entered: Routine): Entrance[] => {
  const starts = startsOfThreadClass(program, entered);
  if (starts) return starts.map((call) => ({ call, entered, kind: "object" }));
  const calls = [...callsInto(program, entered)]
    .filter((call) => call.timing !== "exit" && !(call.timing === "thread" && isDeferred(call)))
    .filter(({ callee }) => !isInstance(entered) || !callee || callee === entered)
    .filter(({ callee }) => !callee || !areNamesakes(callee, entered))
    .map((call): Entrance => ({ call, entered, kind: call.timing === "thread" ? "thread" : "call" }));
  const { calls: takers, isIt } = callsHandingOn(program, entered);
  return [
    ...calls,
    ...takers.flatMap((call) => {
      const handling = handlingBy(program, call, isIt);
      return handling ? { call, entered, ...handling } : [];
    }),
  ];
});
