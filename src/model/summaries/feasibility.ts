/** Whether a chain of calls that `reach` found can really be taken. */
import type { Expression, Node } from "../../frontend/facts/code.js";
import { type Code, contains, jumpsAway, nodesOf, walk } from "../../frontend/facts/walk.js";
import { roleOf } from "../library/library-types.js";
import { isConst, isScalar, type Type } from "../symbols/type.js";
import { type Event, type EventOf, type Local, variableAt } from "../evaluate/event.js";
import type { Activation, Reached } from "./reach.js";

/** A number, or the name of an enumerator. */
type Constant = number | string;

const DEEPEST_CONSTANT = 12;

const COMPARISONS: Record<string, (left: number, right: number) => boolean> = {
  "<": (left, right) => left < right,
  ">": (left, right) => left > right,
  "<=": (left, right) => left <= right,
  ">=": (left, right) => left >= right,
};

/** The arguments as written, unless the call is an operator, a conversion, or made by library code. */
function writtenArguments({ node, function: symbol }: EventOf<"call">): Expression[] | undefined {
  const written = node as Node & { callee?: Expression; args?: Expression[] };
  const { callee } = written;
  const name = callee?.kind === "name" ? callee.name : callee?.kind === "member" ? callee.member.name : undefined;
  if (!symbol || (callee && name !== symbol.name && !name?.startsWith("make_"))) return undefined;
  return written.args ?? (symbol.isConstructor && !("kind" in node) ? [] : undefined);
}

function constantOfParameter(local: Local, { routine, caller }: Activation, depth: number): Constant | undefined {
  const index = routine.behaviour.parameters.indexOf(local);
  const args = caller && writtenArguments(caller.call);
  const isChanged = routine.eventsOf("access").some(({ mode, place }) => place.root === local && mode === "write");
  if (index < 0 || !caller || !args || isChanged) return undefined;
  const fallbacks = caller.call.function?.declarations.map(({ signature }) => signature.parameters[index]?.default);
  const argument = args[index] ?? fallbacks?.find(Boolean);
  return argument && constantOf(argument, caller.activation, depth + 1);
}

function numberIn(text: string): number | undefined {
  const value = /^(false|nullptr)$/.test(text) ? 0 : text === "true" ? 1 : Number(text);
  return Number.isNaN(value) ? undefined : value;
}

function constantOf(expression: Expression, activation: Activation, depth = 0): Constant | undefined {
  if (depth > DEEPEST_CONSTANT) return undefined;
  const of = (part: Expression): Constant | undefined => constantOf(part, activation, depth + 1);
  if (expression.kind === "literal") return numberIn(expression.text);
  if (expression.kind === "unary" && expression.op === "!") {
    const operand = of(expression.operand);
    return typeof operand === "number" ? Number(!operand) : undefined;
  }
  if (expression.kind === "binary") return combine(expression.op, of(expression.left), of(expression.right));
  if (expression.kind !== "name") return undefined;
  const variable = activation.routine.variableNamedBy(expression);
  const bound = variable ? undefined : activation.routine.head.site.bindings.get(expression.name);
  if (bound?.kind === "value") return numberIn(bound.text);
  if (!variable) return activation.routine.valueAt(expression)?.type.kind === "enum" ? expression.name : undefined;
  if (variable.kind === "local") return constantOfParameter(variable, activation, depth);
  const { first, storage } = variable;
  const [value] =
    storage === "static" && (first.has("constexpr") || first.fact.type.const) ? (first.initializer?.args ?? []) : [];
  return value?.kind === "literal" ? of(value) : undefined;
}

function combine(op: string, left: Constant | undefined, right: Constant | undefined): Constant | undefined {
  const truths = [left, right].map((value) => (typeof value === "number" ? value !== 0 : undefined));
  if (op === "&&" || op === "||") {
    const decisive = op === "||";
    return truths.includes(decisive) ? Number(decisive) : truths.includes(undefined) ? undefined : Number(!decisive);
  }
  if (left === undefined || typeof left !== typeof right) return undefined;
  if (op === "==" || op === "!=") return Number((left === right) === (op === "=="));
  const compare = COMPARISONS[op];
  return compare && typeof left === "number" && typeof right === "number" ? Number(compare(left, right)) : undefined;
}

/** The value that a test of `owner` must have for control to get to `node`. */
function neededBy(owner: Code, test: Expression, node: Node): boolean | undefined {
  if (owner.kind === "binary" && owner.left === test) return { "&&": true, "||": false }[owner.op];
  if ((owner.kind !== "if" && owner.kind !== "conditional") || owner.condition !== test) return undefined;
  const [inThen, inElse] = [owner.then, owner.else].map((branch) => branch !== undefined && contains(branch, node));
  if (inThen !== inElse) return owner.inMacro && owner.kind === "if" && jumpsAway(owner.then) ? undefined : inThen;
  return !inThen && owner.kind === "if" ? !jumpsAway(owner.then) : undefined;
}

/** A test on the way to an event. `passes` is known where the arguments of the calls decide it. */
export interface Guard {
  test: Expression;
  activation: Activation;
  passes?: boolean;
}

function guardsAt({ context, node, routine }: Event, activation: Activation): Guard[] {
  const own = context.conditions.map((test): Guard => {
    const value = constantOf(test, activation);
    // A branch of `if constexpr` that we cannot decide may not even be compiled.
    const isCompileTime = nodesOf(routine.head.code, "if").some((each) => each.constexpr && each.condition === test);
    if (isCompileTime && value === undefined) return { test, activation, passes: false };
    let needed: boolean | undefined;
    if (typeof value === "number")
      for (const root of routine.head.code) walk(root, (owner) => void (needed ??= neededBy(owner, test, node)));
    return { test, activation, passes: needed === undefined ? undefined : needed === (value !== 0) };
  });
  const { caller } = activation;
  return caller ? [...guardsAt(caller.call, caller.activation), ...own] : own;
}

export const guardsOf = ({ event, activation }: Reached): Guard[] => guardsAt(event, activation);

export const isRuledOut = (reached: Reached): boolean => guardsOf(reached).some(({ passes }) => passes === false);

/** What a test reads, itself or in the functions that it calls directly. */
export function readsOf({ test, activation }: Guard): EventOf<"access">[] {
  const events = activation.routine.events.filter(({ node }) => contains(test, node));
  const called = events.flatMap((event) =>
    event.kind === "call" && event.callee && event.args.length === 0 ? event.callee.events : [],
  );
  return [...events, ...called].filter(
    (event): event is EventOf<"access"> => event.kind === "access" && event.mode === "read",
  );
}

/** Whether a test looks at a static that can change, such as a flag that says what is alive. */
export function testsStaticState(guard: Guard): boolean {
  return readsOf(guard).some(({ place, type }) => {
    const storage = variableAt(place)?.storage;
    return (storage === "static" || storage === "thread") && !isConst(type) && isFlagLike(type);
  });
}

export const isFlagLike = (type: Type): boolean => isScalar(type) || roleOf(type) === "atomic";
