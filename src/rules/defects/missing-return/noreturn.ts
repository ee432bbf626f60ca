/** What the flow of control depends on beyond syntax: calls that never return, and switches that leave no case. */
import type { Expression, ExpressionOf, Node, Statement, StatementOf } from "../../../frontend/facts/code.js";
import { ownNodes, withoutCasts } from "../../../frontend/facts/expression-shapes.js";
import { nodesOf, statementsOf } from "../../../frontend/facts/walk.js";
import { READ_THROUGH_POINTERS, WRITE_FIRST_ARGUMENT } from "../../../model/library/library-functions.js";
import { libraryTraits } from "../../../model/library/library-types.js";
import { enumeratorValues } from "../../../model/summaries/first-values.js";
import { isFalse, stopsProgram } from "../../../model/summaries/failure-paths.js";
import type { Program } from "../../../model/program.js";
import type { Routine } from "../../../model/evaluate/routine.js";
import { type FlowOracle, NEVER, PERHAPS, reachOfEnd, SURELY } from "./flow.js";
import { mayClaimUnreachable } from "../../../model/guesses/outside-names.js";
import type { EventOf } from "../../../model/evaluate/event.js";
import { RETURNING_FUNCTIONS } from "../../../model/library/library-effects.js";
import { some, summarized } from "../../../model/summaries/fixed-point.js";
import { isConst } from "../../../model/symbols/type.js";
import type { Span } from "../../../frontend/syntax/token.js";
import { wordsWithMacros, writtenCode } from "../../../model/files/written-code.js";
import { withAuto } from "../../../model/types/resolver.js";
import { mayCountEnumerators } from "../../../model/guesses/intent-names.js";

/** Whether some path through a routine or its callees throws, asserts or stops the program. */
const mayFail = summarized<Program, Routine, boolean>(false, function* (_, routine) {
  const calls = routine.eventsOf("call");
  const fails = (call: EventOf<"call">): boolean =>
    stopsProgram(call) || (!call.callee && mayClaimUnreachable(call.name, true));
  return (
    nodesOf(routine.head.code, "throw").length > 0 ||
    calls.some(fails) ||
    (yield* some(calls.flatMap(({ callee }) => callee ?? [])))
  );
});

/** How surely a call of a routine returns. */
const returnOf = summarized<Program, Routine, number>(NEVER, function* (program, routine) {
  const block = routine.head.definition?.body?.block;
  if (!block) return PERHAPS;
  if (ownNodes(block, "return").length > 0) return SURELY;
  const calls = routine.eventsOf("call");
  const statements = new Set<Node>(ownNodes(block, "expression").map(({ expression }) => withoutCasts(expression)));
  const callees = new Map<Routine, number>();
  for (const { callee, node } of calls) if (callee && statements.has(node)) callees.set(callee, yield callee);
  const reached = reachOfEnd(
    block,
    endingsIn(program, routine, block, (callee) => callees.get(callee) ?? PERHAPS),
  );
  // A logger may stop the program or not, as its arguments tell it.
  return calls.some(stopsProgram) ? Math.min(reached, PERHAPS) : reached;
});

/** The oracle for a body: the routine's own, or that of a lambda in it. */
export function endingsIn(
  program: Program,
  routine: Routine,
  body: Statement,
  returns = (callee: Routine): number => returnOf(program, callee),
): FlowOracle {
  const callFinishes = (expression: ExpressionOf<"call">): number => {
    const call = routine.callAt(expression);
    if (!call || call.constructs) return PERHAPS;
    const isGivenFalse = isFalse(expression.args[0]);
    if (stopsProgram(call)) return NEVER;
    // `require(false)` is meant to fail.
    if (call.callee) return isGivenFalse && mayFail(program, call.callee) ? PERHAPS : returns(call.callee);
    if (mayClaimUnreachable(call.name, isGivenFalse)) return NEVER;
    return call.external && isKnownToReturn(call) ? SURELY : PERHAPS;
  };
  const finishes = (expression: Expression): number => {
    if (expression.kind === "cast") return finishes(expression.operand);
    if (expression.kind === "call") return callFinishes(expression);
    // `LOG(FATAL) << "text"`
    if (expression.kind === "binary") return expression.left.kind === "name" ? SURELY : finishes(expression.left);
    return ["name", "conditional", "construct", "other"].includes(expression.kind) ? PERHAPS : SURELY;
  };
  return {
    finishes,
    passes: (span) => passes(program, routine, body, span),
    mayBeAlwaysTrue: (name) => {
      const variable = routine.variableNamedBy(name);
      if (!variable) return true;
      const isParameter = variable.kind === "local" && variable.parameter !== undefined;
      return (
        !isParameter &&
        (isConst(program.types.ofVariable(variable)) || (variable.kind === "variable" && variable.has("constexpr")))
      );
    },
    coversAll: (statement) => coversAll(program, routine, statement),
  };
}

function isKnownToReturn({ name, receiver }: EventOf<"call">): boolean {
  if (receiver) return libraryTraits(receiver.type) !== undefined;
  const known = [RETURNING_FUNCTIONS, READ_THROUGH_POINTERS, WRITE_FIRST_ARGUMENT];
  return name.startsWith("std::") || known.some((names) => names.has(name));
}

function passes(program: Program, { file, head }: Routine, body: Statement, span: Span): number {
  const [, name, isGivenFalse] = /\b(?!else\b)(\w+)( \( (?:0|false|! ""))?/.exec(writtenCode(file, span)) ?? [];
  if (name === undefined) return SURELY;
  if (!wordsWithMacros(program, name).has("static_assert"))
    return mayClaimUnreachable(name, isGivenFalse !== undefined) ? NEVER : PERHAPS;
  // Only in a template can a `static_assert` be false. With no `return` at all, the function exists to be refused.
  const mayBeTemplate =
    head.site.bindings.size > 0 ||
    body !== head.definition?.body?.block ||
    head.definition.signature.parameters.some(({ type }) => withAuto(type));
  if (!mayBeTemplate) return SURELY;
  return ownNodes(body, "return").length === 0 ? NEVER : PERHAPS;
}

/** Whether a switch has a case for every value of its condition. In doubt it has. */
function coversAll(program: Program, routine: Routine, statement: StatementOf<"switch">): boolean {
  const { condition, body } = statement;
  const labels = statementsOf(body).flatMap((part) => (part.kind === "case" && part.value) || []);
  if (condition.kind === "binary" && /^(%|&|>>)$/.test(condition.op)) return true;
  if (labels.every((label) => label.kind === "literal"))
    return labels.filter((label) => label.kind === "literal" && label.type === "boolean").length === 2;
  const types = labels.map((label) => routine.typeAt(label));
  const [type] = types;
  if (type?.kind !== "enum")
    return types.some(({ kind }) => kind !== "builtin") || labels.some(({ kind }) => kind === "cast");
  const { fact } = type.entry;
  const named = new Set(labels.map((label) => (label.kind === "name" ? label.name : "")));
  const missing = fact.enumerators.filter(
    (name, index) => !named.has(name) && !(index === fact.enumerators.length - 1 && mayCountEnumerators(name)),
  );
  if (missing.length === 0 || named.has("")) return true;
  // Two enumerators may have one value.
  const values = enumeratorValues(program, type.entry);
  const handled = new Set([...named].map((name) => values.get(name)));
  return missing.every((name) => values.get(name) === undefined || handled.has(values.get(name)));
}
