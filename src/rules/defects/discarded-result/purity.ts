import { looksLikeMacro } from "../../../frontend/syntax/conventions.js";
import { nodesOf } from "../../../frontend/facts/walk.js";
import { argumentsAt } from "../../../model/evaluate/locks.js";
import { bareName } from "../../../model/library/library-functions.js";
import { libraryTraits, roleOf } from "../../../model/library/library-types.js";
import {
  type Event,
  type EventOf,
  type Place,
  samePlace,
  staticRoot,
  type Variable,
} from "../../../model/evaluate/event.js";
import type { Routine } from "../../../model/evaluate/routine.js";
import { bindingsOfCall, translate } from "../../../model/evaluate/translation.js";
import type { Type } from "../../../model/symbols/type.js";
import type { Program } from "../../../model/program.js";
import { writtenCode } from "../../../model/files/written-code.js";
import { replacementsOf } from "../../../model/files/macro-texts.js";
import { changedBy, withoutMove } from "../../../frontend/facts/expression-shapes.js";
import { OBSERVERS, PURE_FUNCTIONS, RANGE_WRITERS } from "../../../model/library/library-effects.js";
import { summarized } from "../../../model/summaries/fixed-point.js";

/** Whether a place ends with the routine's run: it lies in a local, and not behind a pointer or reference. */
function isOwn({ root, path }: Place): boolean {
  if (root === "this" || root.kind !== "local" || root.storage !== "automatic" || path.includes("*")) return false;
  const isView = root.type.kind === "external" && /span|_view|reference_wrapper/.test(root.type.name);
  const isInPlace = path.every((step) => typeof step === "string" || step.first.fact.type.kind !== "reference");
  return root.type.kind !== "reference" && !isView && isInPlace;
}

export const isVolatile = (type: Type): boolean => Boolean(type.volatile) || ("to" in type && isVolatile(type.to));

/** A macro or a type from outside the repository may stand for `volatile`, as `__IO` does on microcontrollers. */
function mayBeVolatile({ type, place }: EventOf<"access">): boolean {
  const hasMacro = (step: Variable | string): boolean =>
    typeof step === "object" && step.kind === "variable" && step.notes.some((note) => note.startsWith("macro:"));
  return (
    !isOwn(place) && ((type.kind === "external" && !libraryTraits(type)) || [place.root, ...place.path].some(hasMacro))
  );
}

/** What the events do not show: a `volatile` method, assembly, and code that another build has in place of an `#if` or a macro. */
function hasHiddenEffects(program: Program, { file, head: { definition } }: Routine): boolean {
  if (!definition?.body || definition.body.block.inMacro) return false;
  const written = writtenCode(file, definition.fact);
  const isMacro = (word: string): boolean => replacementsOf(program, word).length > 0 || looksLikeMacro(word);
  return (
    file.directivesIn(definition.body.block).length > 0 ||
    /\b_*(volatile|asm)_*\b/.test(written) ||
    [...written.matchAll(/[;{}] (\w+) (?=[(;])/g)].some(([, word = ""]) => isMacro(word))
  );
}

/** A write to an object that has no place leaves no event. */
function writesUnknown(routine: Routine): boolean {
  const { code } = routine.head;
  const targets = nodesOf(code, "assign", "unary").flatMap((node) => changedBy(node) ?? []);
  const streams = nodesOf(code, "binary").filter(({ op }) => op === "<<" || op === ">>");
  return (
    targets.some((target) => !routine.valueAt(target)?.place) ||
    streams.some(({ left }) => left.kind !== "binary" && routine.valueAt(left)?.type.kind !== "builtin")
  );
}

/** `return std::move(member);` empties the member. */
function movesFromOutside(routine: Routine): boolean {
  return nodesOf(routine.head.code, "call").some((call) => {
    const moved = withoutMove(call);
    const place = moved === call ? undefined : routine.valueAt(moved)?.place;
    return place !== undefined && !isOwn(place);
  });
}

/** The objects that some code writes. Undefined when it may do more than that. */
type Changes = Place[] | undefined;

/** A call of our own code changes nothing by itself: its callee's changes are added later. */
function changesBy(event: Event): Changes {
  switch (event.kind) {
    case "access":
      if (mayBeVolatile(event) || (event.mode === "escape" && event.type.kind !== "builtin")) return undefined;
      return event.mode === "write" ? [event.place] : [];
    case "call":
      // A function that always calls itself has an overload that we took for it.
      if (event.timing !== "now" || (event.callee === event.routine && event.context.conditions.length === 0))
        return undefined;
      return event.callee ? [] : changesByUnseen(event);
    case "opaque":
      return /::npos$|^(first|second)$/.test(event.name ?? "") || PURE_FUNCTIONS.has(bareName(event.name ?? ""))
        ? []
        : undefined;
    case "declare":
    case "function-escape":
      return [];
    default:
      return undefined;
  }
}

function changesByUnseen(call: EventOf<"call">): Changes {
  const { constructs, receiver, name } = call;
  // An implicit copy has no code.
  if (constructs?.kind === "class") return call.function || call.args[0]?.type.kind !== "class" ? undefined : [];
  if (!call.external) return undefined;
  const role = receiver && roleOf(receiver.type);
  const isPlainData = /^(string|sequence|map|wrapper|smart-pointer|value)$/.test(role ?? "");
  if (constructs) return isPlainData && !/^Q|regex/.test(name) ? [] : undefined;
  const isOwnData = receiver?.place && isOwn(receiver.place) && name !== "at" && role !== "smart-pointer";
  if (receiver) return isPlainData && (isOwnData || OBSERVERS.has(name)) ? [] : undefined;
  if (RANGE_WRITERS.has(bareName(name))) return rangesOf(call);
  return PURE_FUNCTIONS.has(bareName(name)) ? [] : undefined;
}

/** The containers whose `begin()` and `end()` are all that an algorithm gets to write through. */
function rangesOf(call: EventOf<"call">): Changes {
  const places = argumentsAt(call)
    .filter((argument) => argument.kind !== "name" || !PURE_FUNCTIONS.has(argument.name))
    .filter(({ kind }, index) => index < 2 || !/^(lambda|literal)$/.test(kind))
    .map((end) =>
      end.kind === "call" && end.callee.kind === "member" && !end.callee.arrow
        ? call.routine.valueAt(end.callee.object)?.place
        : undefined,
    );
  return places.every((place) => place !== undefined) ? places : undefined;
}

/** The objects outside a routine that it writes, through all its calls. */
const changesOf = summarized<Program, Routine, Changes>(
  [],
  function* (program, routine) {
    const changed: Place[] = [];
    const add = (places: (Place | undefined)[] | undefined): boolean =>
      places?.every((place) => {
        if (place && !isOwn(place) && !changed.some((each) => samePlace(each, place))) changed.push(place);
        return place && !staticRoot(place);
      }) ?? false;
    if (nodesOf(routine.head.code, "throw").length > 0) return undefined;
    const events = routine.allEvents;
    if (!events.every((event) => add(changesBy(event))) || writesUnknown(routine) || movesFromOutside(routine))
      return undefined;
    if ([...routine.behaviour.values.values()].some(({ type }) => isVolatile(type))) return undefined;
    for (const call of events) {
      if (call.kind !== "call" || !call.callee) continue;
      // A constructor's writes to its own object change nothing that was there before.
      const inner = (yield call.callee)?.filter(
        ({ root, path }) => !call.constructs || root !== "this" || path.includes("*"),
      );
      if (!add(inner?.map((place) => translate(place, bindingsOfCall(call))))) return undefined;
    }
    return hasHiddenEffects(program, routine) ? undefined : changed;
  },
  (first, second) => first?.length === second?.length,
);

/** Whether a routine's run leaves nothing behind but its result. */
export const isPure = (program: Program, routine: Routine): boolean => changesOf(program, routine)?.length === 0;
