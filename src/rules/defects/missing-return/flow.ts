/** Whether control can run off the end of a body. */
import type { Expression, Statement, StatementOf } from "../../../frontend/facts/code.js";
import { spell } from "../../../frontend/facts/expression-shapes.js";
import { statementsOf } from "../../../frontend/facts/walk.js";
import type { Span } from "../../../frontend/syntax/token.js";

/** How surely a point is reached. It is `PERHAPS` right after a statement that may never finish. */
export const [NEVER, PERHAPS, SURELY] = [0, 1, 2];

/** What the statements alone cannot tell. */
export interface FlowOracle {
  finishes(expression: Expression): number;
  /** How surely control gets past source text that may hold a macro or a `static_assert`. */
  passes(span: Span): number;
  /** Asked of a loop's condition that is a name. */
  mayBeAlwaysTrue(name: Expression): boolean;
  /** Asked of a switch with no `default`. */
  coversAll(statement: StatementOf<"switch">): boolean;
  /** Whether no run is taken to get past a switch, a loop, or an `if` with the tests that failed before it. */
  isNeverPassed?(statement: Statement, tests: Expression[]): boolean;
}

/** Takes every doubt in favour of reaching the end, so it is a cheap first test. */
const JUMPS_ONLY: FlowOracle = {
  finishes: () => SURELY,
  passes: () => SURELY,
  mayBeAlwaysTrue: () => false,
  coversAll: () => false,
};

interface Jumps {
  /** How surely the enclosing switch is entered. */
  cases: number;
  breaks: { reached: number };
  continues: { reached: number };
}

const newJumps = (): Jumps => ({ cases: NEVER, breaks: { reached: NEVER }, continues: { reached: NEVER } });

function isAlwaysTrue(test: Expression | undefined): boolean {
  if (test?.kind === "literal") return test.text !== "0" && test.text !== "false";
  if (test?.kind === "binary" && test.op === "==") return test.left.kind === "literal" && test.right.kind === "literal";
  return !test;
}

/** The outcomes of comparing two values, a bit each for less, equal and greater. */
const OUTCOMES: Record<string, number> = { "<": 1, "==": 2, "<=": 3, ">": 4, "!=": 5, ">=": 6 };
const ALL_OUTCOMES = 7;

function outcomesOf(test: Expression): [subject: string | undefined, outcomes: number] {
  if (test.kind === "unary" && test.op === "!") {
    const [subject, outcomes] = outcomesOf(test.operand);
    return [subject, ALL_OUTCOMES - outcomes];
  }
  const outcomes = test.kind === "binary" ? OUTCOMES[test.op] : undefined;
  if (test.kind !== "binary" || !outcomes) return [spell(test)?.concat(" 0"), 5];
  const [left, right] = [test.left, test.right].map((side) => spell(side)?.replace(/^(false|nullptr)$/, "0"));
  if (left === undefined || right === undefined) return [undefined, 0];
  return right === "true" ? [`${left} 0`, ALL_OUTCOMES - outcomes] : [`${left} ${right}`, outcomes];
}

/** Whether one of the tests must hold, as with `a < b`, `a == b` and `a > b`. */
function leaveNoCase(tests: Expression[]): boolean {
  const covered = new Map<string, number>();
  for (const [subject, outcomes] of tests.map(outcomesOf))
    if (subject !== undefined) covered.set(subject, (covered.get(subject) ?? 0) | outcomes);
  return [...covered.values()].includes(ALL_OUTCOMES);
}

class Flow {
  constructor(private readonly oracle: FlowOracle) {}

  /** `failed` are the tests known to be false on the way in. */
  after(statement: Statement, before: number, jumps: Jumps, failed: Expression[] = []): number {
    const reached = this.afterWritten(statement, before, jumps, failed);
    // In another build the macro may be an assertion that stops the program.
    return statement.inMacro ? Math.min(reached, PERHAPS, this.oracle.passes(statement)) : reached;
  }

  private afterWritten(statement: Statement, before: number, jumps: Jumps, failed: Expression[]): number {
    const entered = before === NEVER ? NEVER : SURELY;
    switch (statement.kind) {
      case "block":
        return this.afterBlock(statement, before, jumps);
      case "expression":
        return entered && this.oracle.finishes(statement.expression);
      case "if":
        return this.afterIf(statement, entered, jumps, failed);
      case "loop":
      case "range-for":
        return this.afterLoop(statement, entered, jumps);
      case "switch": {
        const inner = { ...jumps, cases: entered, breaks: { reached: NEVER } };
        const end = this.after(statement.body, NEVER, inner);
        const hasDefault = statementsOf(statement.body).some((part) => part.kind === "case" && !part.value);
        const isCovered = hasDefault || this.oracle.coversAll(statement) || this.oracle.isNeverPassed?.(statement, []);
        return Math.max(end, inner.breaks.reached, isCovered ? NEVER : entered);
      }
      case "try":
        return Math.max(
          ...[statement.body, ...statement.handlers.map(({ body }) => body)].map((part) =>
            this.after(part, entered, jumps),
          ),
        );
      case "case":
        return Math.max(before, jumps.cases);
      case "label":
        return SURELY;
      case "break":
      case "continue": {
        const target = statement.kind === "break" ? jumps.breaks : jumps.continues;
        target.reached = Math.max(target.reached, before);
        return NEVER;
      }
      case "return":
      case "throw":
      case "goto":
      case "co_return":
      case "unread":
        return NEVER;
      default:
        return entered;
    }
  }

  private afterBlock({ body, start, end }: StatementOf<"block">, before: number, jumps: Jumps): number {
    let reached = before;
    let failed: Expression[] = [];
    let offset = start;
    for (const statement of body) {
      if (statement.kind !== "if") failed = [];
      reached = this.after(statement, this.afterGap(offset, statement.start, reached), jumps, failed);
      offset = statement.end;
    }
    return this.afterGap(offset, end, reached);
  }

  /** A `static_assert`, or a macro that expands to nothing, leaves no statement. It lies in the text between two. */
  private afterGap(start: number, end: number, before: number): number {
    return before && Math.min(before, this.oracle.passes({ start, end }));
  }

  private afterIf(statement: StatementOf<"if">, entered: number, jumps: Jumps, failed: Expression[]): number {
    const { condition, then, else: otherwise } = statement;
    // A branch that was not read may have swallowed the statements after the `if`.
    if (then.kind === "unread") return NEVER;
    const taken = this.after(then, entered, jumps);
    const tests = [...failed, condition];
    if (taken === NEVER) failed.push(condition);
    else failed.length = 0;
    const isCertain = (condition.kind === "literal" && isAlwaysTrue(condition)) || (tests[1] && leaveNoCase(tests));
    if (isCertain || (!otherwise && this.oracle.isNeverPassed?.(statement, tests))) return taken;
    const passed = this.afterGap(then.end, otherwise?.start ?? statement.end, entered);
    const skipped = otherwise ? this.after(otherwise, passed, jumps, tests) : passed;
    // The arm that does not return may never be instantiated.
    return statement.constexpr
      ? Math.min(taken, skipped) || Math.min(taken + skipped, PERHAPS)
      : Math.max(taken, skipped);
  }

  private afterLoop(loop: StatementOf<"loop" | "range-for">, entered: number, { cases }: Jumps): number {
    const inner = { ...newJumps(), cases };
    const end = Math.max(this.after(loop.body, entered, inner), inner.continues.reached);
    const isEndless = (test: Expression | undefined): boolean =>
      test?.kind === "name" ? this.oracle.mayBeAlwaysTrue(test) : isAlwaysTrue(test);
    if ((loop.kind === "loop" && isEndless(loop.condition)) || this.oracle.isNeverPassed?.(loop, []))
      return inner.breaks.reached;
    return Math.max(inner.breaks.reached, loop.kind === "loop" && loop.style === "do" ? end : entered);
  }
}

export const reachOfEnd = (body: Statement, oracle = JUMPS_ONLY): number =>
  new Flow(oracle).after(body, SURELY, newJumps());
