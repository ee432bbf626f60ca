/** Whether one of some tests must hold, found by trying the values around the numbers that they name. */
import { unique } from "../../../core/collections.js";
import type { Expression } from "../../../frontend/facts/code.js";
import { calledName, spell } from "../../../frontend/facts/expression-shapes.js";
import { nodesOf } from "../../../frontend/facts/walk.js";
import type { Routine } from "../../../model/evaluate/routine.js";
import type { Program } from "../../../model/program.js";
import { applyBinary, applyUnary, numberIn } from "../../../model/summaries/constant-operators.js";
import type { Constant } from "../../../model/summaries/activation.js";

const isLogical = (op: string): boolean => /^(&&|\|\||[<>]=?|[=!]=)$/.test(op);

function valueOf(node: Expression, values: ReadonlyMap<string | undefined, number>): Constant | undefined {
  if (node.kind === "literal" && node.type !== "string") return numberIn(node.text);
  if (node.kind === "unary" && /^[-!]$/.test(node.op)) return applyUnary(node.op, valueOf(node.operand, values));
  if (node.kind !== "binary" || !isLogical(node.op)) return values.get(spell(node));
  return applyBinary(node.op, valueOf(node.left, values), valueOf(node.right, values));
}

/** The operands whose values decide a test. */
function termsOf(node: Expression): Expression[] {
  if (node.kind === "literal" && node.type !== "string") return [];
  if (node.kind === "unary" && /^[-!]$/.test(node.op)) return termsOf(node.operand);
  return node.kind === "binary" && isLogical(node.op) ? [node.left, node.right].flatMap(termsOf) : [node];
}

/** A remainder is taken to be that of a natural number. */
function canHold(routine: Routine, term: Expression, value: number): boolean {
  if (term.kind === "binary" && term.op === "%") {
    const divisor = valueOf(term.right, new Map());
    return value >= 0 && (typeof divisor !== "number" || value < divisor);
  }
  const type = routine.typeAt(term);
  const name = "name" in type ? type.name : "";
  if (name === "bool") return value === 0 || value === 1;
  const isSize = term.kind === "call" && /^(size|length)$/.test(calledName(term) ?? "");
  return value >= 0 || !(isSize || /unsigned|size_t|uint/.test(name));
}

export function areExhaustive(program: Program, routine: Routine, tests: Expression[]): boolean {
  const terms = [...new Map(tests.flatMap(termsOf).map((term) => [spell(term), term]))];
  if (terms.some(([spelling]) => spelling === undefined)) return false;
  const named = nodesOf(tests, "literal").flatMap(({ text }) => numberIn(text) ?? []);
  const candidates = unique([0, ...named].flatMap((value) => [value, value + 1, value - 1, -value]));
  const values = new Map<string | undefined, number>();
  let tried = 0;
  const canAllFail = (index: number): boolean => {
    if (tests.some((test) => valueOf(test, values))) return false;
    const [spelling, term] = terms[index] ?? [];
    if (!term) return true;
    if (program.budget.isOver("triedValues", ++tried, routine.location)) return false;
    const isFound = candidates.some(
      (value) => canHold(routine, term, value) && values.set(spelling, value) && canAllFail(index + 1),
    );
    values.delete(spelling);
    return isFound;
  };
  return !canAllFail(0);
}
