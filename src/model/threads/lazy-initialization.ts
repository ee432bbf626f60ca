import type { Expression, ExpressionOf, Node, StatementOf } from "../../frontend/facts/code.js";
import { truthWhenSet } from "../../frontend/facts/expression-shapes.js";
import { type Code, contains, jumpsAway, nodesOf, walk } from "../../frontend/facts/walk.js";
import { type Event, type EventOf, type Place, samePlace, type Variable, variableAt } from "../evaluate/event.js";
import type { Routine } from "../evaluate/routine.js";
import type { SourceFile } from "../files/source-file.js";
import { contentOf, isPointerLike, roleOf } from "../library/library-types.js";
import type { LifetimeModel } from "../lifetime/lifetime-model.js";
import { memoized } from "../reuse/memo.js";
import { isIntegral, type Type } from "../symbols/type.js";
import { lazyCandidatesOf, runsAlone } from "./lazy-candidates.js";

/** An `if` or a `?:` that lets the write happen only while the variable is still unset. */
export interface Check {
  statement: StatementOf<"if"> | ExpressionOf<"conditional">;
  /** The read whose value is tested. With a local copy, it comes before the `if`. */
  read: EventOf<"access">;
  /** The write comes after the `if`, which leaves when the variable is set. */
  exitsEarly: boolean;
}

/** Test whether something has been set up, and if not, set it up. */
export interface LazyInitialization {
  /** Where the first check is. */
  routine: Routine;
  place: Place;
  /** Without any `std::atomic` around it. */
  type: Type;
  isAtomic: boolean;
  isFlag: boolean;
  /** Outermost first. */
  checks: [Check, ...Check[]];
  write: EventOf<"access">;
  /** The write, or the call in `routine` of the function that makes it. */
  site: Event;
  /** What is stored, seen through a local copy. */
  value: Expression;
}

const HINTS = /^(__builtin_expect|.*(un)?likely)$/i;

/** The truth of a literal. */
function truthOf(expression: Expression): boolean | undefined {
  if (expression.kind === "name") return { TRUE: true, FALSE: false }[expression.name];
  return expression.kind === "literal" ? !/^(0[uUlL]*|false|nullptr)$/.test(expression.text) : undefined;
}

/** What the variable is set to: true, false, or the enumerator of this name. */
type Goal = boolean | string;

/** What must be set, or unset, for a test to come out as `outcome`. With an enumerator, set means equal to it. */
function impliedBy(test: Expression, outcome: boolean, goal?: Goal): { subject: Expression; isSet: boolean }[] {
  if (typeof goal === "string") {
    if (test.kind !== "binary" || test.right.kind !== "name" || !/^[=!]=$/.test(test.op)) return [];
    const isEqual = outcome === (test.op === "==");
    if (test.right.name === goal) return impliedBy(test.left, isEqual);
    return isEqual ? impliedBy(test.left, false) : [];
  }
  if (test.kind === "unary" && test.op === "!") return impliedBy(test.operand, !outcome);
  if (test.kind === "binary") {
    if (test.op === (outcome ? "&&" : "||"))
      return [...impliedBy(test.left, outcome), ...impliedBy(test.right, outcome)];
    const [literal, other] = truthOf(test.right) === undefined ? [test.left, test.right] : [test.right, test.left];
    const truth = truthOf(literal);
    if (truth === undefined || (test.op !== "==" && test.op !== "!=")) return [];
    return impliedBy(other, (outcome === (test.op === "==")) === truth);
  }
  if (test.kind === "call" && test.callee.kind === "name" && test.args[0] && HINTS.test(test.callee.name))
    return impliedBy(test.args[0], outcome);
  if (test.kind === "call" && test.callee.kind === "member") {
    const { object, member } = test.callee;
    const truth = truthWhenSet(member.name);
    return truth === undefined ? [] : [{ subject: object, isSet: outcome === truth }];
  }
  return [{ subject: test, isSet: outcome }];
}

/** The expression that last gave a local its value before `use`. */
function lastValueOf(routine: Routine, use: Expression): Expression | undefined {
  const local = routine.variableNamedBy(use);
  if (local?.kind !== "local" || local.storage !== "automatic") return undefined;
  const writes = routine
    .eventsOf("access")
    .filter(
      ({ assigned, place }) => assigned && place.root === local && place.path.length === 0 && assigned.end <= use.start,
    );
  return writes.at(-1)?.assigned ?? local.variable?.initializer?.args[0];
}

function readTestedBy(routine: Routine, subject: Expression, place: Place): EventOf<"access"> | undefined {
  const isDirect = samePlace(routine.valueAt(subject)?.place, place);
  const source = isDirect ? subject : lastValueOf(routine, subject);
  const [copied] = source ? impliedBy(source, true) : [];
  if (!copied || !samePlace(routine.valueAt(copied.subject)?.place, place)) return undefined;
  return (
    routine.eventsOf("access").find((access) => access.mode === "read" && access.node === copied.subject) ??
    routine.eventsOf("access").find((access) => access.mode === "read" && contains(copied.subject, access.node))
  );
}

function holds(code: Code, node: Node): boolean {
  let found = false;
  walk(code, (each) => !(found ||= each === node));
  return found;
}

function checksOf(site: Event, place: Place, goal: Goal): Check[] {
  const { routine, context, node } = site;
  if (context.conditions.length === 0) return [];
  const statements = [...nodesOf(routine.head.code, "if"), ...nodesOf(routine.head.code, "conditional")];
  return context.conditions.flatMap((condition) => {
    const statement = statements.find((each) => each.condition === condition);
    if (!statement) return [];
    const exitsEarly = !holds(statement, node);
    // All that a macro expands to has one span, so the branch is told by the node itself.
    const outcome = exitsEarly && statement.kind === "if" ? !jumpsAway(statement.then) : holds(statement.then, node);
    const reads = impliedBy(condition, outcome, goal).flatMap(
      ({ subject, isSet }) => (isSet !== Boolean(goal) && readTestedBy(routine, subject, place)) || [],
    );
    return reads.slice(0, 1).map((read) => ({ statement, read, exitsEarly }));
  });
}

/** The whole of `optional.emplace(...)`, whose arguments are not the new value. */
function emplacementBy({ routine, node, mode, type }: EventOf<"access">): Expression | undefined {
  if (mode !== "write" || roleOf(type) !== "wrapper") return undefined;
  return nodesOf(routine.head.code, "call").find(
    ({ callee }) => callee.kind === "member" && callee.object === node && callee.member.name === "emplace",
  );
}

function initializationsBy(program: LifetimeModel, write: EventOf<"access">): LazyInitialization[] {
  const { routine, place } = write;
  const assigned = emplacementBy(write) ?? write.assigned;
  if (!assigned) return [];
  const isAtomic = roleOf(write.type) === "atomic";
  const type = isAtomic ? contentOf(write.type) : write.type;
  const isFlag = isIntegral(type);
  const isEnumerator = assigned.kind === "name" && type.kind === "enum" && !routine.variableNamedBy(assigned);
  const truth = isEnumerator ? assigned.name : truthOf(assigned);
  if (isFlag ? truth === undefined : truth !== undefined || !(isPointerLike(type) || roleOf(type) === "wrapper"))
    return [];
  const moved =
    assigned.kind === "call" && assigned.callee.kind === "name" && assigned.callee.name === "move"
      ? (assigned.args[0] ?? assigned)
      : assigned;
  const own = checksOf(write, place, truth ?? true);
  const at = (site: Event, [first, ...rest]: Check[]): LazyInitialization[] => {
    // One test of a state before changing it is any state machine.
    if (!first || (isEnumerator && rest.length === 0)) return [];
    const value = lastValueOf(routine, moved) ?? moved;
    return [{ routine: site.routine, place, type, isAtomic, isFlag, checks: [first, ...rest], write, site, value }];
  };
  if (place.root === "this" || own.some(({ read }) => read.context.locks.length === 0)) return at(write, own);
  // The first check may be a caller's: `if (!p) create();`.
  const calls = checkingCallsOf(program, write).flatMap((call) => {
    const outer = checksOf(call, place, truth ?? true);
    return outer.length > 0 ? at(call, [...outer, ...own]) : [];
  });
  return [...at(write, own), ...calls];
}

/** The calls of the function that makes a write, from code that names the variable too. */
function checkingCallsOf(program: LifetimeModel, { routine, place }: EventOf<"access">): EventOf<"call">[] {
  const variable = variableAt(place);
  if (variable?.kind !== "variable" || routine.head.parent || routine.kind === "destructor") return [];
  const name = routine.head.definition?.symbol.name ?? "";
  return program.usage
    .routinesUsing(variable)
    .filter((user) => program.usage.mentions(user, name))
    .flatMap((user) =>
      user.eventsOf("call").filter(({ callee }) => callee?.head.definition === routine.head.definition),
    );
}

const isShared = ({ place }: EventOf<"access">): boolean =>
  place.root === "this" ? place.path.length === 1 : place.root.storage === "static" && !place.path.includes("[]");

export const initializationsIn = memoized((program: LifetimeModel, routine: Routine): LazyInitialization[] =>
  routine
    .eventsOf("access")
    .filter((write) => write.mode === "write" && isShared(write))
    .flatMap((write) => initializationsBy(program, write)),
);

/** The lazy initializations of a file's statics, and those in its code, of members too where they test twice. */
export function lazyInitializationsOf(program: LifetimeModel, file: SourceFile): LazyInitialization[] {
  return lazyCandidatesOf(program, file)
    .flatMap((routine) => (runsAlone(program, routine) ? [] : routine.withNested))
    .flatMap((routine) => initializationsIn(program, routine));
}

/** The variable or field that is initialized. */
export function subjectOf({ place }: LazyInitialization): Variable | undefined {
  const last = place.path.at(-1);
  return typeof last === "object" ? last : variableAt(place);
}
