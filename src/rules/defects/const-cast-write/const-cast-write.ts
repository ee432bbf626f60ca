import type { ExpressionOf } from "../../../frontend/facts/code.js";
import { calledName, changedBy, rootOf } from "../../../frontend/facts/expression-shapes.js";
import { mayCastAwayConst } from "../../../frontend/facts/suspects/suspect-expressions.js";
import { nodesOf, walk } from "../../../frontend/facts/walk.js";
import type { Program } from "../../../model/program.js";
import { constantAround, firstWrite } from "./constant-objects.js";
import {
  type Event,
  locationOf,
  type Place,
  pointee,
  type Value,
  type Variable,
} from "../../../model/evaluate/event.js";
import { ancestorsOf, probe, probeValue } from "../../../model/evaluate/probe.js";
import type { Routine } from "../../../model/evaluate/routine.js";
import type { Problem, Rewrite, Rule } from "../../rule.js";
import { insert, replace } from "../../support/editing.js";
import { code, describeRoutine, identityOf, nameOf } from "../../support/wording.js";

type Cast = ExpressionOf<"cast">;

/** A function with more callers than this is not followed to them: the search would cost too much. */
const MOST_CALLERS = 12;

export const constCastWrite: Rule = {
  id: "const-cast-write",
  family: "defects",
  severity: "error",
  summary: "An object that was defined `const` is written through a cast.",

  *check(program, file) {
    for (const routine of program.usage.routinesWith("cast-from-const", file)) {
      for (const cast of castsIn(routine)) {
        const place = objectOf(cast, probeValue(program, routine, cast.operand));
        if (!place) continue;
        if (constantAround(program, place)) yield* writesHere(program, routine, cast);
        else if (isGiven(place) && isWrittenAtOnce(routine, cast)) yield* writesForCallers(program, routine, cast);
      }
    }
  },
};

function castsIn({ head }: Routine): Cast[] {
  const casts: Cast[] = [];
  for (const root of head.code)
    walk(root, (node, parent) => {
      if (node.kind === "cast" && parent?.kind !== "return" && mayCastAwayConst(node, parent)) casts.push(node);
    });
  return casts;
}

function objectOf({ type }: Cast, value: Value | undefined): Place | undefined {
  if (!value || type.kind === "reference") return value?.place;
  return value.type.kind === "array" ? value.place : pointee(value);
}

const isGiven = ({ root }: Place): boolean =>
  root === "this" || (root.kind === "local" && root.parameter !== undefined);

/** Whether the cast's result is assigned to or kept in a local, rather than passed on or asked for something. */
function isWrittenAtOnce(routine: Routine, cast: Cast): boolean {
  const ancestors = ancestorsOf(routine, cast);
  const [parent, outer, statement] = ancestors;
  const isCommand = parent?.kind === "member" && outer?.kind === "call" && statement?.kind === "expression";
  return (
    parent?.kind === "declaration" ||
    isCommand ||
    ancestors.map(changedBy).some((target) => target && rootOf(target) === cast)
  );
}

function* writesHere(program: Program, routine: Routine, cast: Cast): Generator<Problem> {
  const object = objectOf(cast, routine.valueAt(cast.operand));
  // An object is not const yet while it is built, and no longer once it is being destroyed.
  if (!object || (object.root === "this" && /structor$/.test(routine.kind))) return;
  const events = routine.withNested.flatMap((nested) => nested.events).filter(({ node }) => node.end >= cast.start);
  const write = firstWrite(program, events, object);
  if (write) yield problemOf(routine, cast, write.constant, write.chain);
}

function* writesForCallers(program: Program, routine: Routine, cast: Cast): Generator<Problem> {
  const symbol = routine.head.definition?.symbol;
  if (!symbol || program.mentions.filesWithString(symbol.name).length > MOST_CALLERS) return;
  const callers = program.usage.routinesNaming(symbol);
  for (const caller of callers.length > MOST_CALLERS ? [] : callers) {
    for (const written of nodesOf(caller.head.code, "call").filter((call) => calledName(call) === symbol.name)) {
      const probed = probe(program, caller, written, [written]).routine;
      const call = probed
        .eventsOf("call")
        .find(({ node, callee }) => node === written && callee?.head.definition?.symbol === symbol);
      const objects = [call?.receiver?.place, ...(call?.args ?? []).flatMap(({ place, target }) => [place, target])];
      for (const object of objects) {
        if (
          !call ||
          !object ||
          !constantAround(program, object) ||
          (object.root === "this" && /structor$/.test(caller.kind))
        )
          continue;
        const write = firstWrite(program, [call], object);
        if (!write) continue;
        yield problemOf(routine, cast, write.constant, write.chain);
        return;
      }
    }
  }
}

function problemOf(routine: Routine, cast: Cast, constant: Variable, chain: Event[]): Problem {
  const name = nameOf(constant);
  const steps = chain.map((event) => ({
    at: locationOf(event),
    note: `${describeRoutine(event.routine)} ${event.kind === "call" ? `hands it to ${code(`${event.name}()`)}` : "writes it"}`,
  }));
  return {
    at: routine.file.at(cast),
    message: `${name} is defined \`const\`, and is written through this cast`,
    consequence:
      "The behaviour is undefined: the write crashes in read-only memory, or other code goes on seeing the old value.",
    symbols: [identityOf(routine), identityOf(constant)],
    cause: constant.kind === "local" ? constant.variable : constant,
    trace: [{ at: constant.location, note: `${name} is defined \`const\`` }, ...steps],
    rewrite: () => dropConst(constant),
  };
}

/** Only for a variable of one file that no constant expression may need. */
function dropConst(constant: Variable): Rewrite | undefined {
  const { file } = constant.location;
  const fact = constant.kind === "local" ? constant.variable : constant.first.fact;
  if (!fact || fact.inMacro || fact.sharesDeclaration || fact.specifiers.includes("constexpr")) return undefined;
  const isGlobal = constant.kind === "variable" && constant.storage !== "field";
  if (isGlobal && (constant.declarations.length > 1 || !file.isUnit || constant.parent.kind === "class"))
    return undefined;
  const inConstantExpression = new RegExp(
    String.raw`(\[|\w<|\bcase\b|constexpr|static_assert|\benum\b)[^;\]>\n]*\b${constant.name}\b`,
  );
  if (fact.type.kind !== "array" && inConstantExpression.test(file.text)) return undefined;
  const head = file.text.slice(fact.start, fact.nameSpan.start);
  // The object's own `const` follows any `*`, and stands outside template arguments.
  const keyword = /\bconst\b\s*(?=[^*]*$)/.exec(head.replace(/<.*>/, (args) => "_".repeat(args.length)));
  if (!keyword) return undefined;
  const at = file.at({ start: fact.start + keyword.index, end: fact.start + keyword.index + keyword[0].length });
  // At namespace scope, `const` also gave it internal linkage.
  const needsStatic = isGlobal && !constant.first.inUnnamedNamespace && !/\b(static|extern|inline)\b/.test(head);
  const changes = [...(needsStatic ? [insert(file, fact.start, "static ")] : []), replace(at, "")];
  return { safety: "unsafe", title: `Define ${nameOf(constant)} without \`const\``, changes };
}
