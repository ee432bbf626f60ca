/** What the flow of control depends on beyond syntax: calls that never return, and switches that leave no case. */
import type { Expression, StatementOf } from "../../../frontend/facts/code.js";
import { type FlowOracle, NEVER, PERHAPS, reachOfEnd, SURELY } from "../../../frontend/facts/flow.js";
import { calledName, ownNodes } from "../../../frontend/facts/expression-shapes.js";
import { statementsOf } from "../../../frontend/facts/walk.js";
import { wordSet } from "../../../frontend/syntax/keywords.js";
import { bareName, READ_THROUGH_POINTERS, WRITE_FIRST_ARGUMENT } from "../../../model/library/library-functions.js";
import { libraryTraits } from "../../../model/library/library-types.js";
import type { FunctionSymbol } from "../../../model/symbols/symbols.js";
import type { Program } from "../../../model/program.js";
import { probe, probeCall } from "../../../model/evaluate/probe.js";
import type { Routine } from "../../../model/evaluate/routine.js";

const NORETURN_FUNCTIONS = wordSet(`
  abort exit _exit _Exit quick_exit terminate unreachable longjmp siglongjmp rethrow_exception throw_with_nested
  throw_exception pthread_exit __builtin_unreachable __builtin_trap __assume qFatal ExitProcess`);

const RETURNING_FUNCTIONS = wordSet("free fclose close fflush perror putchar qDebug qWarning qInfo qCritical");

/** An enumerator that counts the others is no value that a switch has to handle. */
const SENTINEL = /count|num|max|last|end|size|total/i;

const DEEPEST_CALL = 3;

export function isNoreturn({ notes }: FunctionSymbol): boolean {
  return notes.some((note) => /no_?return/i.test(note));
}

export function endingsIn(program: Program, routine: Routine, depth = 0): FlowOracle {
  return {
    finishes: (expression) => finishes(program, routine, expression, depth),
    coversAll: (statement) => coversAll(program, routine, statement),
  };
}

function finishes(program: Program, routine: Routine, expression: Expression, depth: number): number {
  switch (expression.kind) {
    case "cast":
      return finishes(program, routine, expression.operand, depth);
    case "binary":
      // `LOG(FATAL) << "text"`
      return expression.left.kind === "name" ? SURELY : finishes(program, routine, expression.left, depth);
    case "name":
    case "conditional":
    case "construct":
    case "other":
      return PERHAPS;
    case "call":
      return NORETURN_FUNCTIONS.has(calledName(expression) ?? "") && expression.callee.kind === "name"
        ? NEVER
        : callFinishes(program, routine, expression, depth);
    default:
      return SURELY;
  }
}

function callFinishes(program: Program, routine: Routine, expression: Expression, depth: number): number {
  const call = probeCall(program, routine, expression);
  if (call?.function && isNoreturn(call.function)) return NEVER;
  if (!call || call.constructs) return PERHAPS;
  if (call.external) {
    const name = bareName(call.name);
    const isKnown = call.receiver
      ? libraryTraits(call.receiver.type) !== undefined
      : call.name.startsWith("std::") ||
        [RETURNING_FUNCTIONS, READ_THROUGH_POINTERS, WRITE_FIRST_ARGUMENT].some((names) => names.has(name));
    return isKnown ? SURELY : PERHAPS;
  }
  const block = call.callee?.head.definition?.body?.block;
  if (!call.callee || !block || depth >= DEEPEST_CALL) return PERHAPS;
  if (ownNodes(block, "return").length > 0) return SURELY;
  // A logger may stop the program or not, as its arguments tell it.
  const mayStop = ownNodes(block, "call").some((inner) => NORETURN_FUNCTIONS.has(calledName(inner) ?? ""));
  return Math.min(mayStop ? PERHAPS : SURELY, reachOfEnd(block, endingsIn(program, call.callee, depth + 1)));
}

/** Doubt counts as covered. */
function coversAll(program: Program, routine: Routine, statement: StatementOf<"switch">): boolean {
  const { condition, body } = statement;
  const labels = statementsOf(body).flatMap((part) => (part.kind === "case" && part.value) || []);
  if (condition.kind === "binary" && /^(%|&|>>)$/.test(condition.op)) return true;
  if (labels.every((label) => label.kind === "literal"))
    return labels.filter((label) => label.kind === "literal" && label.type === "boolean").length === 2;
  const types = probe(program, routine, statement, labels).values.map(({ type }) => type);
  const [type] = types;
  if (type?.kind !== "enum")
    return types.some(({ kind }) => kind !== "builtin") || labels.some(({ kind }) => kind === "cast");
  const { fact, file } = type.entry;
  const named = new Set(labels.map((label) => (label.kind === "name" ? label.name : "")));
  const missing = fact.enumerators.filter(
    (name, index) => !named.has(name) && !(index === fact.enumerators.length - 1 && SENTINEL.test(name)),
  );
  if (missing.length === 0 || named.has("")) return true;
  const text = file.textOf(fact);
  const values = new Map(
    [...text.matchAll(/(\w+)\s*=\s*(\w+)\s*[,}]/g)].map(([, name = "", value = ""]) => [name, value]),
  );
  const valueOf = (name: string): string => values.get(name) ?? name;
  const handled = new Set([...named, ...[...named].map(valueOf)]);
  return /^\s*#/m.test(text) || missing.every((name) => handled.has(valueOf(name)));
}
