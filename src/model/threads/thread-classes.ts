/** Classes that start threads for the code that they are given: pools, and base classes with a virtual `run()`. */
import { unique } from "../../core/collections.js";
import type { EventOf } from "../evaluate/event.js";
import { objectIn } from "../evaluate/locks.js";
import type { Routine } from "../evaluate/routine.js";
import { THREAD_BASES } from "../library/library-threads.js";
import { contentOf, isPointerLike } from "../library/library-types.js";
import { memoized } from "../reuse/memo.js";
import { summarized } from "../summaries/fixed-point.js";
import type { ClassSymbol } from "../symbols/symbols.js";
import type { Type } from "../symbols/type.js";
import type { UsageModel } from "../usage/usage-model.js";
import { eventsIn } from "../usage/usage.js";
import { calleesIn } from "./callees.js";
import { threadStartersIn } from "./thread-candidates.js";
import { namesHolding } from "./type-holders.js";

type Call = EventOf<"call">;

const ownerOf = (routine: Routine): unknown => routine.outermost.head.definition?.symbol.parent;

const methodsOf = ({ classes, routines }: UsageModel, owner: ClassSymbol): Routine[] =>
  classes.functionsOf(owner).flatMap(({ symbol }) => symbol.definitions.map((each) => routines.ofFunction(each)));

/** The calls by which a class's own methods start threads. */
export const threadsStartedBy = memoized((program: UsageModel, owner: ClassSymbol): Call[] => {
  const files = unique(methodsOf(program, owner).map(({ file }) => file));
  const starters = files.flatMap((file) => threadStartersIn(program, file)).filter((each) => ownerOf(each) === owner);
  return eventsIn(starters, "call").filter(({ timing }) => timing === "thread");
});

/** The calls of code unknown to it that a routine makes, itself or through the functions of its own file. */
export const openCallsOf = summarized<UsageModel, Routine, Call[]>(
  [],
  function* (_, routine) {
    const found = routine.eventsOf("call").filter(({ callee, timing }) => !callee && timing === "now");
    for (const callee of calleesIn(routine.events))
      if (callee.file === routine.file || ownerOf(callee) === ownerOf(routine)) found.push(...(yield callee));
    return unique(found);
  },
  (first, second) => first.length === second.length,
);

/** The start of the threads on which a class runs the functions that it has stored. */
export function workerOf(program: UsageModel, owner: ClassSymbol): Call | undefined {
  return threadsStartedBy(program, owner).find(
    ({ callee }) => callee && openCallsOf(program, callee).some(({ name }) => name === ""),
  );
}

/** The names of the methods that run a virtual method on a new thread. None if only a pool runs it. */
function startersOf(program: UsageModel, owner: ClassSymbol, method: string): string[] | undefined {
  for (const { symbol } of program.classes.lineageOf(program.types.ofClass(owner))) {
    if (symbol.entry.fact.bases.some(({ name }) => THREAD_BASES.get(name.name) === method)) return ["start", "Run"];
    const isEntered = (call: Call): boolean =>
      call.function?.name === method && call.function.parent === symbol && call.dispatches === true;
    const starters = threadsStartedBy(program, symbol)
      .filter(({ callee }) =>
        callee?.head.definition?.symbol.name === method
          ? symbol !== owner
          : callee && openCallsOf(program, callee).some(isEntered),
      )
      .map(({ routine }) => routine.outermost);
    if (starters.length === 0) continue;
    const wrappers = methodsOf(program, symbol).filter(({ events }) =>
      calleesIn(events).some((callee) => starters.includes(callee)),
    );
    return [...starters, ...wrappers].flatMap(({ head }) => head.definition?.symbol.name ?? []);
  }
  return undefined;
}

/**
 * For the `run()` of a thread class: the calls that start an object of that class, or where no call shows the class,
 * those that make one. Undefined for any other routine.
 */
export function startsOfThreadClass(program: UsageModel, { head: { definition } }: Routine): Call[] | undefined {
  const { usage, classes, includes } = program;
  const owner = definition?.symbol.parent;
  if (!definition || owner?.kind !== "class" || owner.entry.fact.bases.length === 0) return undefined;
  const starters = startersOf(program, owner, definition.symbol.name);
  if (!starters) return undefined;
  const isOwn = (type: Type | undefined): boolean =>
    type?.kind === "class" ? classes.derivesFrom(type, owner) : !!type && isPointerLike(type) && isOwn(contentOf(type));
  const { types, variables } = namesHolding(program, owner.name);
  const users = [...types, ...variables].flatMap((name) =>
    usage.routinesMentioning(name, (file) => includes.sees(file, owner.entry.file)),
  );
  const calls = eventsIn(unique([...users, ...methodsOf(program, owner)]), "call");
  const starts = calls.filter(({ name, receiver }) => starters.includes(name) && isOwn(receiver?.type));
  if (starts.length > 0) return starts;
  return calls.filter(({ constructs, receiver }) => isOwn(constructs) && objectIn(receiver)?.root !== "this");
}
