/** Whether a value that none of a function's cases handles can turn up. */
import type { Expression } from "../../../frontend/facts/code.js";
import { areAlike, rootOf, spell, withoutCasts } from "../../../frontend/facts/expression-shapes.js";
import { nodesOf } from "../../../frontend/facts/walk.js";
import type { EventOf } from "../../../model/evaluate/event.js";
import { argumentsAt } from "../../../model/evaluate/locks.js";
import type { Routine } from "../../../model/evaluate/routine.js";
import type { Program } from "../../../model/program.js";
import { activationOf } from "../../../model/summaries/activation.js";
import { Constants } from "../../../model/summaries/constants.js";
import { callersOf, isMain } from "../../../model/summaries/sequence.js";
import type { Step } from "../../rule.js";
import { code, describeRoutine } from "../../support/wording.js";

/** A `switch`, or tests that compare one value with constants. */
export interface Dispatch {
  subject: Expression;
  labels: Expression[];
}

export function dispatchOf(tests: Expression[]): Dispatch | undefined {
  const alternatives = (test: Expression): Expression[] =>
    test.kind === "binary" && test.op === "||" ? [test.left, test.right].flatMap(alternatives) : [test];
  const pairs = tests
    .flatMap(alternatives)
    .map((test) => (test.kind === "binary" && test.op === "==" ? [test.left, test.right] : []));
  const subject = pairs[0]?.find((side) => pairs.every((pair) => pair.some((each) => areAlike(each, side))));
  return subject && { subject, labels: pairs.flat().filter((side) => !areAlike(side, subject)) };
}

/** Whether a value comes from outside the program, or is worked out on the spot. What it stores or hands on does not. */
function isUnconstrained(routine: Routine, written: Expression): boolean {
  const value = withoutCasts(written);
  if (value.kind === "binary")
    return !/^(%|&|>>)$/.test(value.op) && [value.left, value.right].some((side) => isUnconstrained(routine, side));
  if (value.kind === "call") return routine.callAt(value)?.external === true && value.callee.kind === "name";
  if (value.kind === "member" && !routine.variableNamedBy(value)) return true;
  const variable = routine.variableNamedBy(rootOf(value));
  if (variable?.kind !== "local") return false;
  if (variable.parameter) return isMain(routine);
  const [first] = variable.variable?.initializer?.args ?? [];
  const isChanged = routine
    .eventsOf("access")
    .some(({ mode, place }) => place.root === variable && (mode === "escape" || mode === "address"));
  return (
    isChanged || !first || first.kind === "literal" || (first.end < value.start && isUnconstrained(routine, first))
  );
}

const isTestedFirst = ({ context }: EventOf<"call">, argument: Expression): boolean =>
  nodesOf([...context.conditions], "name", "member").some((each) => areAlike(each, argument));

function unhandledEnumerator(program: Program, routine: Routine, { labels }: Dispatch): Step | undefined {
  const type = labels[0] && routine.typeAt(labels[0]);
  if (type?.kind !== "enum") return undefined;
  const handled = new Set(labels.map((label) => (label.kind === "name" ? label.name : "")));
  for (const name of type.entry.fact.enumerators.filter((each) => !handled.has(each))) {
    const [user] = program.usage.routinesMentioning(name, (file) => program.includes.sees(file, type.entry.file));
    if (user) return { at: user.location, note: `${describeRoutine(user)} uses ${code(name)}, which has no case` };
  }
  return undefined;
}

/** The step that shows an unhandled value, if there is one. */
export function unhandledValue(program: Program, routine: Routine, dispatch: Dispatch): Step | undefined {
  const { subject, labels } = dispatch;
  if (labels.some((label) => routine.typeAt(label).kind === "enum"))
    return unhandledEnumerator(program, routine, dispatch);
  if (isUnconstrained(routine, subject))
    return { at: routine.file.at(subject), note: "nothing limits this value to those that have a case" };
  const variable = routine.variableNamedBy(rootOf(subject));
  const index = routine.behaviour.parameters.findIndex((parameter) => parameter === variable);
  if (index < 0) return undefined;

  const constants = new Constants(program);
  const constantIn = (home: Routine, node: Expression): unknown =>
    constants.of(node, activationOf(program, home)) ?? (node.kind === "literal" ? spell(node) : undefined);
  const handled = labels.map((label) => constantIn(routine, label));
  for (const call of callersOf(program, routine)) {
    const argument = argumentsAt(call)[index];
    if (!argument || isTestedFirst(call, argument)) continue;
    const constant = subject.kind === "name" ? constantIn(call.routine, argument) : undefined;
    if (constant === undefined ? !isUnconstrained(call.routine, argument) : handled.includes(constant)) continue;
    const which = constant === undefined ? "may have" : "has";
    return { at: call.routine.file.at(argument), note: `this call passes a value that ${which} no case` };
  }
  return undefined;
}

/** A caller that tests the result of a search, or its local copy, expects that the search can fail. */
export function expectedMiss(program: Program, routine: Routine): Step | undefined {
  const isTested = (caller: Routine, node: Expression): boolean => {
    const user = caller.parentOf(node);
    if (user?.kind === "member") return /^(empty|has_value)$/.test(user.member.name);
    if (user?.kind === "binary" || user?.kind === "unary") return /^(!|&&|\|\||[<>]=?|[=!]=)$/.test(user.op);
    if (user?.kind !== "declaration") return user !== undefined && "condition" in user && user.condition === node;
    const copy = user.variables.find(({ initializer }) => initializer?.args[0] === node);
    return nodesOf(caller.head.code, "name").some((use) => use.name === copy?.name && isTested(caller, use));
  };
  const call = callersOf(program, routine).find((each) => isTested(each.routine, each.node as Expression));
  return call && { at: call.routine.file.at(call.node), note: "this caller tests the result, so it expects a miss" };
}
