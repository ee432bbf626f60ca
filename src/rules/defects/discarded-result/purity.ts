import { wordSet } from "../../../frontend/syntax/keywords.js";
import { looksLikeMacro } from "../../../frontend/syntax/conventions.js";
import { nodesOf } from "../../../frontend/facts/walk.js";
import { bareName } from "../../../model/library/library-functions.js";
import { libraryTraits, roleOf } from "../../../model/library/library-types.js";
import type { Event, EventOf, Place } from "../../../model/evaluate/event.js";
import type { Routine } from "../../../model/evaluate/routine.js";
import { bindingsOfCall, translate } from "../../../model/evaluate/translation.js";
import { Memo } from "../../../model/reuse/memo.js";

const PURE_FUNCTIONS = wordSet(`
  min max clamp abs fabs sqrt pow floor ceil round sin cos tan exp log hypot fmod strlen strcmp strncmp memcmp toupper
  tolower isspace isdigit isalpha isalnum isupper islower to_string make_pair make_tuple accumulate count find equal
  distance qMin qMax qBound qAbs`);

/** They change the range that they are given, and nothing else. */
const RANGE_WRITERS = wordSet("sort stable_sort reverse transform remove remove_if unique replace fill rotate");

/** Those of library types that neither change the object nor are called for what they throw. */
const OBSERVERS = wordSet(`
  size length empty begin end rbegin rend cbegin cend front back data c_str get count contains find rfind compare substr
  find_first_of find_last_of find_first_not_of find_last_not_of has_value value_or isEmpty trimmed toLower toUpper`);

const DEEPEST_CALL = 6;

/** Whether a place ends with the routine's run: it lies in a local, and not behind a pointer or reference. */
function isOwn({ root, path }: Place): boolean {
  if (root === "this" || root.kind !== "local" || root.storage !== "automatic" || path.includes("*")) return false;
  const isView = root.type.kind === "external" && /span|_view|reference_wrapper/.test(root.type.name);
  return (
    root.type.kind !== "reference" &&
    !isView &&
    path.every((step) => typeof step === "string" || step.first.fact.type.kind !== "reference")
  );
}

/** A build with other macros may give the body more to do. */
function variesByBuild({ file, head: { definition } }: Routine): boolean {
  const block = definition?.body?.block;
  if (!block || block.inMacro) return false;
  const text = file.textOf(block);
  return (
    /^\s*#/m.test(text) || [...text.matchAll(/[;{}]\s*(\w+)\s*[(;]/g)].some(([, word = ""]) => looksLikeMacro(word))
  );
}

/** Finds the routines whose run leaves nothing behind but their result. */
export class Purity {
  private readonly changes = new Memo<Routine, Place[] | undefined>();

  isPure(routine: Routine): boolean {
    return this.changesOf(routine, 0)?.length === 0;
  }

  /** The objects outside a routine that it writes. Undefined when it may do more than that. */
  changesOf(routine: Routine, depth: number): Place[] | undefined {
    if (depth > DEEPEST_CALL) return undefined;
    const find = (): Place[] | undefined => {
      const { code } = routine.head;
      if (nodesOf(code, "throw").length > 0 || this.writesUnknown(routine)) return undefined;
      const changed: Place[] = [];
      for (const event of routine.withNested.flatMap(({ events }) => events)) {
        const places = this.changedBy(event, depth);
        if (!places) return undefined;
        changed.push(...places.filter((place) => !isOwn(place)));
      }
      return variesByBuild(routine) ? undefined : changed;
    };
    // A recursive call adds nothing to what the rest of the body does.
    return this.changes.get(routine, find, []);
  }

  /** A write to an object that has no place leaves no event. */
  private writesUnknown(routine: Routine): boolean {
    const { code } = routine.head;
    const steps = nodesOf(code, "unary").filter(({ op }) => op === "++" || op === "--");
    const targets = [...nodesOf(code, "assign").map(({ left }) => left), ...steps.map(({ operand }) => operand)];
    const streams = nodesOf(code, "binary").filter(({ op }) => op === "<<" || op === ">>");
    return (
      targets.some((target) => !routine.valueAt(target)?.place) ||
      streams.some(({ left }) => left.kind !== "binary" && routine.valueAt(left)?.type.kind !== "builtin")
    );
  }

  private changedBy(event: Event, depth: number): Place[] | undefined {
    switch (event.kind) {
      case "access":
        if (event.type.volatile || event.mode === "escape")
          return event.type.kind === "builtin" && !event.type.volatile ? [] : undefined;
        return event.mode === "write" ? [event.place] : [];
      case "call":
        return this.changedByCall(event, depth);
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

  private changedByCall(call: EventOf<"call">, depth: number): Place[] | undefined {
    const { callee, constructs, receiver, name } = call;
    if (call.timing !== "now") return undefined;
    if (callee) {
      const bound = bindingsOfCall(call);
      const inner = this.changesOf(callee, depth + 1)?.filter(
        ({ root, path }) => !constructs || root !== "this" || path.includes("*"),
      );
      const places = inner?.map((place) => translate(place, bound));
      return places?.every((place) => place !== undefined) ? places : undefined;
    }
    if (constructs?.kind === "class") return call.function || call.args[0]?.type.kind !== "class" ? undefined : [];
    if (!call.external) return undefined;
    const isPlainData =
      receiver && /^(string|sequence|map|wrapper|smart-pointer|value)$/.test(roleOf(receiver.type) ?? "");
    if (constructs) return isPlainData && !/^Q|regex/.test(name) ? [] : undefined;
    const isOwnData =
      isPlainData &&
      receiver.place &&
      isOwn(receiver.place) &&
      name !== "at" &&
      libraryTraits(receiver.type)?.role !== "smart-pointer";
    if (receiver) return isOwnData || (isPlainData && OBSERVERS.has(name)) ? [] : undefined;
    if (RANGE_WRITERS.has(bareName(name))) return this.rangesOf(call);
    return PURE_FUNCTIONS.has(bareName(name)) ? [] : undefined;
  }

  /** The containers whose `begin()` and `end()` are all that an algorithm gets to write through. */
  private rangesOf({ node, routine }: EventOf<"call">): Place[] | undefined {
    const written = nodesOf(routine.head.code, "call").find((call) => call === node);
    const places = written?.args
      .filter((argument) => argument.kind !== "name" || !PURE_FUNCTIONS.has(argument.name))
      .filter(({ kind }, index) => index < 2 || !/^(lambda|literal)$/.test(kind))
      .map((end) =>
        end.kind === "call" && end.callee.kind === "member" && !end.callee.arrow
          ? routine.valueAt(end.callee.object)?.place
          : undefined,
      );
    return places?.every((place) => place !== undefined) ? places : undefined;
  }
}
