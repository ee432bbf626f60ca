import { contains, nodesOf } from "../../frontend/facts/walk.js";
import type { Event, EventOf } from "../evaluate/event.js";
import { costlyFileIndex } from "../files/file-index.js";
import type { SourceFile } from "../files/source-file.js";
import { roleOf } from "../library/library-types.js";
import type { LifetimeModel } from "../lifetime/lifetime-model.js";
import { memoized } from "../reuse/memo.js";
import { callersOf, excludeEachOther } from "../summaries/sequence.js";
import { eventsIn } from "../usage/usage.js";
import { threadStartersIn } from "./thread-candidates.js";

/** The start of a thread, seen from the routine in which it goes on running. */
export interface Launch {
  /** The calls from that routine down to the one that starts the thread. */
  calls: [EventOf<"call">, ...EventOf<"call">[]];
  /** What the routine does while the thread may still run. */
  during: Event[];
  /** The same call may start another before this one is joined. */
  repeats: boolean;
}

const DEEPEST_WRAPPER = 2;

function waitsForThread(event: Event, depth = 0): boolean {
  if (event.kind !== "call" || event.timing === "thread") return false;
  if (/join|wait/i.test(event.name)) return true;
  if (event.name === "get" && !event.callee)
    return roleOf(event.receiver?.type ?? { kind: "unknown" }) !== "smart-pointer";
  return depth < DEEPEST_WRAPPER && (event.callee?.events.some((inner) => waitsForThread(inner, depth + 1)) ?? false);
}

/** Where the handle goes out of scope, if that waits for the thread, as `jthread` and the future of `async` do. */
function implicitJoinOf({ routine, node }: EventOf<"call">, joinsItself: boolean): number | undefined {
  const { code } = routine.head;
  const discarded = nodesOf(code, "expression").find(({ expression }) => expression === node);
  if (discarded) return joinsItself ? discarded.end : undefined;
  const declare = routine
    .eventsOf("declare")
    .find(({ local }) => local.storage === "automatic" && local.variable && contains(local.variable, node));
  if (!declare) return undefined;
  const { local } = declare;
  const isMoved = nodesOf(code, "call").some(
    ({ callee, args: [first] }) =>
      callee.kind === "name" && callee.name === "move" && first && routine.variableNamedBy(first) === local,
  );
  const isWrapped = local.type.kind === "class";
  return (joinsItself || isWrapped) && !isMoved
    ? nodesOf(code, "block").findLast((block) => contains(block, node))?.end
    : undefined;
}

function joinsOnDestruction({ routine, node }: EventOf<"call">): boolean {
  return routine.eventsOf("call").some((call) => call.node === node && /\b(jthread|async)$/.test(call.name));
}

function launchesAt(program: LifetimeModel, calls: Launch["calls"], joinsItself: boolean): Launch[] {
  const [call] = calls;
  const { routine, context } = call;
  const later = routine.events.slice(routine.events.indexOf(call) + 1).filter(({ node }) => node !== call.node);
  const scopeEnd = implicitJoinOf(call, joinsItself);
  const join = later.find((event) => waitsForThread(event) || (scopeEnd !== undefined && event.node.start >= scopeEnd));
  const loop = context.loops.at(-1);
  const isJoinedInLoop =
    loop !== undefined &&
    ((scopeEnd !== undefined && scopeEnd <= loop.end) ||
      routine.events.some((event) => event.context.loops.includes(loop) && waitsForThread(event)));
  const during = later.slice(0, join ? later.indexOf(join) : undefined);
  const launch = { calls, during, repeats: loop !== undefined && !isJoinedInLoop };
  // A function that leaves its thread running starts one for each of its own calls, unless it first looks or waits.
  const isWrapper = !join && scopeEnd === undefined && context.conditions.length === 0;
  if (!isWrapper || calls.length > DEEPEST_WRAPPER || routine.events.some((event) => waitsForThread(event)))
    return [launch];
  const givesHandle = joinsItself && nodesOf(routine.head.code, "return").some((each) => contains(each, call.node));
  const callers = callersOf(program, routine).filter(({ timing }) => timing === "now");
  return [launch, ...callers.flatMap((caller) => launchesAt(program, [caller, ...calls], givesHandle))];
}

/** A helper that runs its argument on several threads: only its callers know what those threads do. */
function launchesOfGivenWork(program: LifetimeModel, { calls, repeats }: Launch): Launch[] {
  const [start] = calls;
  const { routine, through, callee } = start;
  const called = [through, ...(callee?.kind === "lambda" ? callee.eventsOf("call").map((call) => call.through) : [])];
  const isGiven = routine.behaviour.parameters.some((parameter) => called.some((place) => place?.root === parameter));
  if (!repeats || !isGiven) return [];
  return callersOf(program, routine)
    .filter(({ timing, args }) => timing === "now" && args.some(({ callable }) => callable))
    .map((caller) => ({ calls: [caller, ...calls], during: [], repeats }));
}

function isDeferred({ routine, node }: EventOf<"call">): boolean {
  return /^[^,]*\bdeferred\b/.test(routine.file.textOf(node)) && !/^[^,]*\|/.test(routine.file.textOf(node));
}

/** The threads that a file starts, as its own routines and their callers see them. */
const launchesFrom = memoized((program: LifetimeModel, file: SourceFile): Launch[] => {
  return eventsIn(threadStartersIn(program, file), "call")
    .filter((call) => call.timing === "thread" && !isDeferred(call))
    .flatMap((call) => launchesAt(program, [call], joinsOnDestruction(call)))
    .flatMap((launch) => [launch, ...launchesOfGivenWork(program, launch)]);
});

const pathOf = ({ calls }: Launch): string => calls[0].routine.file.path;
const filesLaunchingFor = costlyFileIndex("launches", (program: LifetimeModel, file) =>
  launchesFrom(program, file).map(pathOf),
);

/** Every start of a thread, whose code is in the repository, that a routine of this file leads to. */
export function launchesIn(program: LifetimeModel, { path }: SourceFile): Launch[] {
  return filesLaunchingFor(program, path).flatMap((file) =>
    launchesFrom(program, file).filter((launch) => pathOf(launch) === path),
  );
}

/** Whether the second thread may be started while the first still runs. */
export function overlap(first: Launch, second: Launch): boolean {
  if (first === second) return first.repeats;
  return first.during.includes(second.calls[0]) && !excludeEachOther(first.calls[0], second.calls[0]);
}
