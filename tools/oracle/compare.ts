/**
 * The measure.
 *
 * A function is one written definition in the repository: a function, a lambda, or the initializer of a non-local
 * static. All instances of a template are one function. What an implicit or defaulted member, a default argument, a
 * default member initializer or a local static's initializer calls counts as a call by the function that sets it off.
 *
 * A direct call is a pair of different functions, both compiled by clang, of which the first has a `call` or `invoke`
 * instruction that names the second. We find it if the model gives that callee as certain, in any instance of the
 * caller. Calls that happen only while an exception unwinds are counted apart, since the model leaves unwinding out.
 *
 * A dynamic static is a non-local one for which clang emits an initializer. We find it if the model says `dynamic`:
 * `unknown` is a miss, and so is a definition that we failed to read.
 */
import { append } from "../../src/core/collections.js";
import type { EventOf } from "../../src/model/evaluate/event.js";
import type { Program } from "../../src/model/program.js";
import { isTemplated } from "../../src/model/symbols/site.js";
import { describeType } from "../../src/model/symbols/type.js";
import { type ClangEdge, type ClangGraph, type Key, nameOf, pathOf, withoutNumbers } from "./clang-graph.js";
import { ModelGraph } from "./model-graph.js";

/** Examples by kind. */
export type Kinds = Map<string, string[]>;

export interface Score {
  /** By clang. */
  total: number;
  found: number;
  missed: Kinds;
  /** What we claim and clang lacks. */
  extra: Kinds;
}

export interface Comparison {
  calls: Score;
  unwinding: { total: number; found: number };
  statics: Score;
}

const newScore = (): Score => ({ total: 0, found: 0, missed: new Map(), extra: new Map() });

function sortOf(callee: Key, model: ModelGraph): string {
  const name = nameOf(callee);
  const symbol = model.definitions.get(callee)?.symbol;
  if (name.startsWith("~")) return "destructor";
  if (symbol?.isConstructor) return "constructor";
  if (name === "operator cast") return "conversion function";
  if (name === "operator()") return "function object or lambda";
  if (/^operator\b/.test(name)) return "operator";
  return symbol?.hasThis ? "member function" : "function";
}

function causeOfMiss(caller: Key, callee: Key, model: ModelGraph): string {
  const calls = model.calls.get(caller);
  const definition = model.definitions.get(callee);
  if (!calls) return "the caller's definition was not read";
  if (!definition && !model.calls.has(callee)) return "the callee's definition was not read";
  const named = calls.filter(({ name }) => withoutNumbers(name.replace(/.*::/, "")) === nameOf(callee));
  const chosen = named.find((call) => call.function && call.function === definition?.symbol);
  let cause = "no call was seen";
  if (chosen) cause = chosen.dispatches ? "taken for a virtual call" : "its definition was in doubt";
  else if (named.some((call) => call.function)) cause = "a namesake was chosen";
  else if (named.some(({ receiver }) => receiver && receiver.type.kind !== "class"))
    cause = "the object's type is unknown";
  else if (named.length > 0) cause = "the name or overload was not resolved";
  const own = model.definitions.get(caller);
  return `${sortOf(callee, model)}: ${cause}${own && isTemplated(own, own.symbol.parent) ? ", in a template" : ""}`;
}

function causeOfExtra(program: Program, call: EventOf<"call">, callee: Key, edges: Map<Key, ClangEdge>): string {
  const symbol = call.function ?? call.callee?.head.definition?.symbol;
  if (edges.get(callee)?.way === "library") return "true, but through library code";
  if (symbol && program.classes.isVirtual(symbol) && (call.function || call.receiver?.place?.path.includes("*")))
    return "a virtual call that we resolve";
  if (symbol?.has("constexpr") || symbol?.has("consteval")) return "a constexpr function, which clang may fold";
  const isRival = [...edges].some(([other, { way }]) => way === "direct" && nameOf(other) === nameOf(callee));
  return isRival ? "clang calls a namesake" : "clang has no such call";
}

function compareCalls(program: Program, clang: ClangGraph, model: ModelGraph): Omit<Comparison, "statics"> {
  const [calls, unwinding] = [newScore(), { total: 0, found: 0 }];
  const isDefaulted = (key: Key): boolean => model.definitions.get(key)?.is("default") ?? false;
  const compiledFiles = new Set(clang.functions.map(pathOf));
  for (const caller of clang.functions.filter((key) => !isDefaulted(key)).sort()) {
    const edges = clang.calleesOf(caller, isDefaulted);
    const claimed = new Map<Key, EventOf<"call">>();
    for (const call of model.calls.get(caller) ?? []) {
      const callee = call.callee && model.keyOfRoutine(call.callee);
      if (callee && callee !== caller && !claimed.has(callee)) claimed.set(callee, call);
    }
    for (const [callee, { way, line }] of edges) {
      if (way === "library") continue;
      const count = way === "direct" ? calls : unwinding;
      count.total++;
      if (claimed.has(callee)) count.found++;
      else if (way === "direct")
        append(calls.missed, causeOfMiss(caller, callee, model), `${caller} (line ${line}) -> ${callee}`);
    }
    for (const [callee, call] of claimed) {
      // Of a file that was not compiled, clang can tell nothing.
      if ((edges.get(callee)?.way ?? "library") !== "library" || !compiledFiles.has(pathOf(callee))) continue;
      const example = `${caller} (line ${model.lineAt(call.routine.file, call.node.start)}) -> ${callee}`;
      append(calls.extra, causeOfExtra(program, call, callee, edges), example);
    }
  }
  return { calls, unwinding };
}

function compareStatics(program: Program, clang: ClangGraph, model: ModelGraph): Score {
  const score = newScore();
  for (const [key, isDynamic] of [...clang.statics].sort()) {
    const declaration = model.statics.get(key);
    const timing = declaration && program.initialization.of(declaration);
    const example = declaration ? `${key}, of type ${describeType(program.types.ofDeclaration(declaration))}` : key;
    if (isDynamic) score.total++;
    if (timing !== "dynamic") {
      if (isDynamic) append(score.missed, timing ? `we say ${timing}` : "its definition was not read", example);
    } else if (isDynamic) score.found++;
    else append(score.extra, "clang initializes it at compile time", example);
  }
  return score;
}

export function compare(program: Program, clang: ClangGraph): Comparison {
  const model = new ModelGraph(program, clang);
  return { ...compareCalls(program, clang, model), statics: compareStatics(program, clang, model) };
}
