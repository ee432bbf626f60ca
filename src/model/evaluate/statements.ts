import { remembered } from "../../core/collections.js";
import type { Expression, ExpressionOf, Statement, StatementOf } from "../../frontend/facts/code.js";
import { jumpsAway, nodesOf } from "../../frontend/facts/walk.js";
import { libraryTraits } from "../library/library-types.js";
import { extend, type Local, type Value } from "./event.js";
import type { Routine } from "./routine.js";
import { asParameter } from "../types/resolver.js";
import { isBuiltin, isScalar, type Type, typeKey, UNKNOWN, unqualified, withoutReference } from "../symbols/type.js";
import { valueTypeOf } from "../types/outside-types.js";
import { callMethod } from "./calls.js";
import { destroy } from "./construction.js";
import { type Argument, argumentsOf, converted, read, store, test } from "./conversions.js";
import { argumentOf, dereference, evaluate, evaluateAndRead } from "./expressions.js";
import type { Frame } from "./frame.js";
import { addLocal, addParameters, declareLocal } from "./locals.js";
import { valueOfLocal } from "./names.js";
import { callOperator } from "./operators.js";
import { endTemporaries, keepTemporary } from "./temporaries.js";

/** Runs `body` in a block scope, then ends the lives of what it declared. */
function scoped(frame: Frame, body: () => void, branch?: Statement): void {
  const { site, context } = frame;
  frame.context = { ...context, block: { outer: context.block, branch } };
  const outerCount = frame.locals.length;
  body();
  const ended = frame.locals.splice(outerCount).reverse();
  for (const local of ended) {
    if (local.storage !== "automatic" || !local.variable || isScalar(local.type)) continue;
    if (local.type.kind === "reference" ? frame.extending.has(local) : !isResult(frame, local))
      destroy(frame, { type: withoutReference(local.type), place: { root: local, path: [] } }, local.variable.nameSpan);
  }
  frame.site = site;
  frame.context = context;
}

const returnStatements = new WeakMap<Routine, StatementOf<"return">[]>();

/**
 * Whether a local becomes the function's result, and so is not destroyed here. Compilers build an object in place when
 * every `return` after it names it. A library type that is moved from has nothing left to destroy.
 */
function isResult({ routine, returnType }: Frame, { name, type, location, variable }: Local): boolean {
  if (!variable || isScalar(returnType)) return false;
  const later = remembered(returnStatements, routine, () => nodesOf(routine.head.code, "return")).filter(
    ({ start }) => start >= location.start,
  );
  const named = later.filter(({ value }) => value?.kind === "name" && value.name === name);
  const isSame = returnType.kind === "unknown" || typeKey(type) === typeKey(returnType);
  return named.length > 0 && (type.kind !== "class" || (isSame && named.length === later.length));
}

export function execute(frame: Frame, statement: Statement | undefined): void {
  executeOne(frame, statement);
  endTemporaries(frame);
}

function testCondition(frame: Frame, condition: Expression): void {
  test(frame, argumentOf(frame, condition));
  endTemporaries(frame);
}

function executeOne(frame: Frame, statement: Statement | undefined): void {
  switch (statement?.kind) {
    case "block":
      return scoped(frame, () => statement.body.forEach((inner) => execute(frame, inner)));
    case "expression":
      return void evaluate(frame, statement.expression);
    case "declaration":
      return statement.variables.forEach((variable) => declareLocal(frame, variable));
    case "if":
      return executeIf(frame, statement);
    case "loop":
      return scoped(frame, () => {
        execute(frame, statement.init);
        frame.context = { ...frame.context, loops: [...frame.context.loops, statement] };
        if (statement.condition) testCondition(frame, statement.condition);
        execute(frame, statement.body);
        if (statement.step) evaluate(frame, statement.step);
      });
    case "range-for":
      return scoped(frame, () => executeRangeFor(frame, statement));
    case "switch":
      return scoped(frame, () => {
        execute(frame, statement.init);
        read(frame, converted(frame, argumentOf(frame, statement.condition)));
        endTemporaries(frame);
        frame.under(statement.condition, () => execute(frame, statement.body));
      });
    case "return":
      return executeReturn(frame, statement);
    case "throw": {
      const thrown = statement.value && argumentOf(frame, statement.value);
      return void (thrown && store(frame, thrown, unqualified(asParameter(thrown.value.type))));
    }
    case "case":
    case "co_return":
    case "co_yield":
      return void (statement.value && evaluateAndRead(frame, statement.value));
    case "try":
      execute(frame, statement.body);
      for (const { parameter, body } of statement.handlers) {
        const handle = (): void => {
          if (parameter) addLocal(frame, parameter.name, frame.resolve(parameter.type, parameter), parameter);
          frame.under({ kind: "other", parts: [], start: body.start, end: body.start }, () => execute(frame, body));
        };
        scoped(frame, handle, body);
      }
      return;
    case "alias":
      frame.site = {
        ...frame.site,
        bindings: new Map([...frame.site.bindings, [statement.name, frame.resolve(statement.type, statement)]]),
      };
      return;
    case "using":
      frame.site = { ...frame.site, usings: [...(frame.site.usings ?? []), statement] };
      return;
    case "unread":
      return frame.emit({ kind: "opaque" }, statement);
  }
}

function executeIf(frame: Frame, statement: StatementOf<"if">): void {
  const { condition, then, else: otherwise } = statement;
  scoped(frame, () => {
    execute(frame, statement.init);
    testCondition(frame, condition);
    for (const branch of [then, otherwise])
      if (branch) frame.under(condition, () => scoped(frame, () => execute(frame, branch), branch));
  });
  if (jumpsAway(then) || jumpsAway(otherwise)) {
    frame.context = { ...frame.context, conditions: [...frame.context.conditions, condition] };
  }
}

/** The calls that a range-for makes on an object of one of our classes. Gives the element. */
function iterate(frame: Frame, range: Argument): Value {
  const node = { start: range.node.start, end: range.node.end };
  const ends = ["begin", "end"].map((name) => ({ node, value: callMethod(frame, range, { name }, [], node) }));
  callOperator(frame, "!=", ends, node);
  callOperator(frame, "++", ends.slice(0, 1), node);
  return dereference(frame, ends[0] ?? range);
}

function executeRangeFor(frame: Frame, statement: StatementOf<"range-for">): void {
  execute(frame, statement.init);
  const range = argumentOf(frame, statement.range);
  const { type, place } = range.value;
  if (type.kind !== "array") frame.access("read", range.value, range.node);
  const isKnown = type.kind === "array" || libraryTraits(type);
  frame.context = { ...frame.context, loops: [...frame.context.loops, statement] };
  const element: Value = {
    type: valueTypeOf(type),
    category: "lvalue",
    place: isKnown ? extend(place, "[]") : undefined,
  };
  declareLocal(frame, statement.variable, {
    node: statement.range,
    value: type.kind === "class" ? iterate(frame, range) : element,
  });
  execute(frame, statement.body);
}

function executeReturn(frame: Frame, { value }: StatementOf<"return">): void {
  const [argument] = argumentsOf(frame, value ? [value] : []);
  const { returnType, routine } = frame;
  if (!argument || isBuiltin(returnType, "void")) return;
  const isNull =
    isBuiltin(argument.value.type, "nullptr_t") || (value?.kind === "literal" && returnType.kind === "pointer");
  const local = value?.kind === "name" && !value.qualifier ? frame.localNamed(value.name) : undefined;
  const isOwn = local?.storage === "automatic" && local.type.kind === "class" && returnType.kind === "class";
  const isInPlace = returnType.kind === "unknown" || (isOwn && isResult(frame, local));
  // A local that is returned by name is moved from.
  const source: Argument = isOwn ? { ...argument, value: { ...argument.value, category: "xvalue" } } : argument;
  const result = isInPlace ? read(frame, argument) : store(frame, source, returnType);
  if (isInPlace) keepTemporary(frame, argument.node);
  routine.behaviour.returns.push(isNull ? { type: { kind: "builtin", name: "nullptr_t" } } : result);
}

/** A lambda's body is a routine of its own, which runs only if something calls it. */
export function evaluateLambda(frame: Frame, lambda: ExpressionOf<"lambda">): Routine {
  const inner = frame.nest({ kind: "lambda", name: "a lambda", code: [lambda.body] }, lambda, (own) => {
    const types = lambda.parameters.map((parameter) => asParameter(own.resolve(parameter.type, parameter)));
    addParameters(own, lambda.parameters, types);
    own.returnType = lambda.returns ? own.resolve(lambda.returns, lambda) : UNKNOWN;
    execute(own, lambda.body);
  });
  for (const { name, value, byReference } of lambda.captures) {
    const copied = !value && !byReference ? frame.localNamed(name) : undefined;
    if (copied) frame.access("read", valueOfLocal(frame, copied), lambda);
    if (!value) continue;
    const argument = argumentOf(frame, value);
    const type: Type = byReference ? { kind: "reference", to: argument.value.type } : argument.value.type;
    addLocal(inner, name, type, value, { value: store(frame, argument, type) });
  }
  return inner.routine;
}
