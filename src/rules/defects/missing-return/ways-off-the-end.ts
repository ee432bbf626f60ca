/** Whether an ordinary run can fall off a function's end, or only one with a value that its author ruled out. */
import type { Expression, Statement } from "../../../frontend/facts/code.js";
import { ownNodes } from "../../../frontend/facts/expression-shapes.js";
import { statementsOf } from "../../../frontend/facts/walk.js";
import type { Routine } from "../../../model/evaluate/routine.js";
import { writtenCode } from "../../../model/files/written-code.js";
import type { Program } from "../../../model/program.js";
import { isBuiltin } from "../../../model/symbols/type.js";
import { eventsIn } from "../../../model/usage/usage.js";
import type { Step } from "../../rule.js";
import { areExhaustive } from "./exhaustive-tests.js";
import { type FlowOracle, reachOfEnd, SURELY } from "./flow.js";
import { dispatchOf, expectedMiss, unhandledValue } from "./odd-values.js";

/** The statements after which nothing runs but the closing brace. */
function lastStatementsOf(statement: Statement | undefined): Statement[] {
  if (statement?.kind === "block") return lastStatementsOf(statement.body.at(-1));
  if (statement?.kind === "try") return lastStatementsOf(statement.body);
  if (statement?.kind === "if") return [statement, ...[statement.then, statement.else].flatMap(lastStatementsOf)];
  return statement ? [statement] : [];
}

const isOffered = ({ built }: Program, { head }: Routine): boolean =>
  head.definition?.symbol.declarations.some(({ file }) => built.isPublic(file)) ?? false;

function isNeverCalled(program: Program, routine: Routine): boolean {
  const { built, usage, classes } = program;
  const symbol = routine.head.definition?.symbol;
  if (!symbol || classes.isVirtual(symbol) || isOffered(program, routine)) return false;
  if (!/^operator\b/.test(symbol.name)) return built.isNeverCalled(symbol);
  // An operator is called without its name. Only a test's own class is sure to be named wherever it is used.
  if (symbol.parent.kind !== "class" || !built.isHarness(routine.file)) return false;
  const calls = eventsIn(usage.routinesMentioning(symbol.parent.name), "call");
  return !calls.some((call) => call.function === symbol);
}

/** What shows that the end of a body is reached, or else what is missing for that. */
export function evidenceFor(
  program: Program,
  routine: Routine,
  block: Statement,
  endings: FlowOracle,
): { steps: Step[]; missing?: string } {
  if (/\b_*(asm|emit)_*\b/.test(writtenCode(routine.file, block)) && ownNodes(block, "return").length === 0)
    return { steps: [], missing: "its assembly code may leave the result in a register" };
  if (isNeverCalled(program, routine)) return { steps: [], missing: "nothing calls it" };

  const steps: Step[] = [];
  let missing: string | undefined;
  const lacks = (step: Step | undefined, clause: string): boolean => {
    if (step) steps.push(step);
    else missing ??= clause;
    return !step;
  };
  const { definition } = routine.head;
  const isOwnBody = block === definition?.body?.block;
  // A library's users may pass anything.
  const takesAnything = isOwnBody && isOffered(program, routine);
  const last = new Set(lastStatementsOf(block));
  const isNeverPassed = (statement: Statement, tests: Expression[]): boolean => {
    if (!last.has(statement)) return false;
    if (statement.kind === "loop" || statement.kind === "range-for") {
      const isPredicate = isOwnBody && isBuiltin(program.types.returnOf(definition), "bool");
      if (takesAnything || isPredicate || ownNodes(statement, "return").length === 0) return false;
      return lacks(expectedMiss(program, routine), "no caller expects its loop to end without a result");
    }
    if (tests.length > 1 && areExhaustive(program, routine, tests))
      return lacks(undefined, "its tests leave no ordinary value out");
    const dispatch =
      statement.kind === "switch"
        ? {
            subject: statement.condition,
            labels: statementsOf(statement.body).flatMap((part) => (part.kind === "case" && part.value) || []),
          }
        : tests.length > 1 && dispatchOf(tests);
    if (!dispatch || (takesAnything && dispatch.labels.every(({ kind }) => kind === "literal"))) return false;
    return lacks(unhandledValue(program, routine, dispatch), "no value that its cases leave out is seen to get there");
  };
  return reachOfEnd(block, { ...endings, isNeverPassed }) === SURELY ? { steps } : { steps: [], missing };
}
