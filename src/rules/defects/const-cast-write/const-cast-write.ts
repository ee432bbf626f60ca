import type { ExpressionOf } from "../../../frontend/facts/code.js";
import { nodesOf } from "../../../frontend/facts/walk.js";
import { UNKNOWN_VALUE } from "../../../model/evaluate/frame.js";
import type { Program } from "../../../model/program.js";
import { constantAround, constantIn, writesTo } from "./constant-objects.js";
import {
  type Event,
  locationOf,
  type Place,
  pointee,
  type Value,
  type Variable,
} from "../../../model/evaluate/event.js";
import type { Routine } from "../../../model/evaluate/routine.js";
import type { Problem, Rewrite, Rule } from "../../rule.js";
import { insert, replace } from "../../support/editing.js";
import { code, describeRoutine, identityOf, nameOf } from "../../support/wording.js";
import { isConst } from "../../../model/symbols/type.js";
import { contentOf } from "../../../model/library/library-types.js";
import { type Effect, eventsTo } from "../../../model/summaries/witness.js";
import { bindingsOfCall, translate } from "../../../model/evaluate/translation.js";
import { mayCastAwayConst } from "../../../frontend/facts/suspects.js";

type Cast = ExpressionOf<"cast">;

export const constCastWrite: Rule = {
  id: "const-cast-write",
  family: "defects",
  severity: "error",
  summary: "An object that was defined `const` is written through a cast.",

  *check(program, file) {
    for (const routine of program.usage.routinesWith("pointer-cast", file)) {
      for (const cast of nodesOf(routine.head.code, "cast").filter(mayCastAwayConst)) {
        const operand = routine.valueAt(cast.operand) ?? UNKNOWN_VALUE;
        const place = objectOf(cast, operand);
        if (!place || routine.parentOf(cast)?.kind === "return") continue;
        const wasConst = isConst(cast.type.kind === "reference" ? operand.type : contentOf(operand.type));
        if (constantAround(program, place)) yield* writesHere(program, routine, cast);
        else if (wasConst && isGiven(place)) yield* writesForCallers(program, routine, cast);
      }
    }
  },
};

/** The object that the cast gives access to. */
function objectOf({ type }: Cast, value: Value | undefined): Place | undefined {
  if (!value || type.kind === "reference") return value?.place;
  return value.type.kind === "array" ? value.place : pointee(value);
}

const isGiven = ({ root }: Place): boolean =>
  root === "this" || (root.kind === "local" && root.parameter !== undefined);

/** The writes to the cast's object that come after it, in the routine or in the functions that it hands the object to. */
function writesAfter(program: Program, routine: Routine, cast: Cast): Effect[] {
  const object = objectOf(cast, routine.valueAt(cast.operand));
  const isLater = ({ node }: Event): boolean => node.end >= cast.start;
  return object ? routine.withNested.flatMap(({ events }) => writesTo(program, events.filter(isLater), object)) : [];
}

function* writesHere(program: Program, routine: Routine, cast: Cast): Generator<Problem, void, void> {
  for (const write of writesAfter(program, routine, cast)) {
    const constant = constantIn(program, routine, write.place);
    if (constant) return yield problemOf(routine, cast, constant, eventsTo(write));
  }
}

/** The object is a parameter or `*this`, so whether it is a constant depends on the caller. */
function* writesForCallers(program: Program, routine: Routine, cast: Cast): Generator<Problem, void, void> {
  const symbol = routine.head.definition?.symbol;
  // What a member of the object points to is not constant because the object is.
  const isInObject = ({ place }: Effect): boolean => place?.path.includes("*", 1) === false;
  if (!symbol || !writesAfter(program, routine, cast).some(isInObject)) return;
  for (const call of program.usage.callsOf(symbol)) {
    for (const write of call.callee ? writesAfter(program, call.callee, cast) : []) {
      const constant = constantIn(program, call.routine.outermost, translate(write.place, bindingsOfCall(call)));
      if (constant) return yield problemOf(routine, cast, constant, [call, ...eventsTo(write)]);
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

/** Removes the `const`, unless another file declares the variable or a constant expression may need it. */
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
