/** Tests that only one of several threads passes. */
import type { Expression } from "../../frontend/facts/code.js";
import { changedBy, rootOf, withoutCasts } from "../../frontend/facts/expression-shapes.js";
import { nodesOf } from "../../frontend/facts/walk.js";
import type { Event } from "../evaluate/event.js";
import { argumentsAt } from "../evaluate/locks.js";
import type { Routine } from "../evaluate/routine.js";
import { READ_MODIFY_WRITE, THREAD_IDS } from "../library/library-threads.js";
import { roleOf } from "../library/library-types.js";
import { type Fold, runFold, summarized } from "../summaries/fixed-point.js";
import { isIntegral } from "../symbols/type.js";
import type { UsageModel } from "../usage/usage-model.js";
import { lastValueOf } from "./lazy-checks.js";
import { isLibraryCall, isUnseenType } from "./unseen-code.js";

/** The greatest bound with which a comparison still sets apart the first ticket, which is 0 or 1. */
const FIRST_TICKET: Record<string, number> = { "<": 2, ">=": 2, "<=": 1, ">": 1, "+": Infinity, "-": Infinity };

/** The values of which a test singles out one: `n` in `n == 1`, `!n` and `n < 1`, but not in `n < 9` or `n % 2`. */
function valuesTestedBy(routine: Routine, test: Expression): Expression[] {
  const node = withoutCasts(test);
  const within = (...parts: Expression[]): Expression[] => parts.flatMap((part) => valuesTestedBy(routine, part));
  if (node.kind === "unary" && node.op === "!") return within(node.operand);
  if (node.kind === "binary") {
    if (/^([=!]=|&&|\|\|)$/.test(node.op)) return within(node.left, node.right);
    const bound = node.right.kind === "literal" ? parseInt(node.right.text) : NaN;
    return bound <= (FIRST_TICKET[node.op] ?? NaN) ? within(node.left) : [];
  }
  const copied = lastValueOf(routine, node);
  return copied ? within(copied) : [node];
}

/** Whether an expression is another for each thread: the result of an atomic increment or swap, or the thread's id. */
function* testsTicket(routine: Routine, test: Expression): Fold<Routine, boolean> {
  for (const node of valuesTestedBy(routine, test)) {
    const call = routine.callAt(node);
    if (call && (isLibraryCall(call, READ_MODIFY_WRITE) || isLibraryCall(call, THREAD_IDS))) return true;
    if (call?.callee && (yield call.callee)) return true;
    const counter = call || (node.kind === "assign" && node.op === "=") ? undefined : changedBy(node);
    const type = counter && routine.typeAt(counter);
    if (type && (roleOf(type) === "atomic" || isUnseenType(type))) return true;
  }
  return false;
}

const returnsTicket = summarized(false, function* (_: UsageModel, routine: Routine) {
  for (const { value } of nodesOf(routine.head.code, "return"))
    if (value && (yield* testsTicket(routine, value))) return true;
  return false;
});

function isTicketTest(program: UsageModel, routine: Routine, test: Expression): boolean {
  return runFold(testsTicket(routine, test), (callee) => returnsTicket(program, callee));
}

/** Whether only the thread that draws some ticket, as in `if (++users == 1)`, gets to an event. */
export const takesTicket = (program: UsageModel, { routine, context }: Event): boolean =>
  context.conditions.some((test) => isTicketTest(program, routine, test));

/**
 * Whether a test on a chain of events, such as `id == 0`, is about a number that each thread is given. The chain starts
 * in the thread's entry function, and all but its last event are calls.
 */
export function testsOwnNumber(program: UsageModel, chain: readonly Event[]): boolean {
  const isOwn = (level: number, test: Expression): boolean => {
    const [{ routine }, call] = [chain[level] as Event, chain[level - 1]];
    return valuesTestedBy(routine, test).some((node) => {
      if (!isIntegral(routine.typeAt(node))) return false;
      const root = withoutCasts(rootOf(node));
      const variable = routine.variableNamedBy(root);
      if (variable?.kind !== "local") return !call && routine.valueAt(node)?.place?.root === "this";
      if (variable.storage !== "automatic") return false;
      if (!variable.parameter || variable.owner !== routine) return variable.owner !== routine || root !== node;
      const argument = call && argumentsAt(call)[routine.behaviour.parameters.indexOf(variable)];
      if (!call || !argument || root !== node) return !call;
      return isOwn(level - 1, argument) || isTicketTest(program, call.routine, argument);
    });
  };
  return chain.some(({ context }, level) => context.conditions.some((test) => isOwn(level, test)));
}
