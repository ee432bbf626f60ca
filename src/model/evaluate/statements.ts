import { remembered } from "../../core/collections.js";
import type { ExpressionOf, Statement, StatementOf } from "../../frontend/facts/code.js";
import { jumpsAway, nodesOf } from "../../frontend/facts/walk.js";
import { contentOf, libraryTraits, roleOf } from "../library/library-types.js";
import { extend, type Lock } from "./event.js";
import type { Routine } from "./routine.js";
import { asParameter } from "../types/resolver.js";
import { isBuiltin, type Type, UNKNOWN } from "../symbols/type.js";
import { destroy } from "./construction.js";
import { argumentsOf, convert, pass, read } from "./conversions.js";
import { argumentOf, evaluate, evaluateAndRead } from "./expressions.js";
import type { Frame } from "./frame.js";
import { addLocal, addParameters, declareLocal } from "./locals.js";
import { valueOfLocal } from "./names.js";

/** Runs `body` in a block scope, then ends the lives of what it declared. */
function scoped(frame: Frame, body: () => void): void {
  const { site, context } = frame;
  const outerCount = frame.locals.length;
  body();
  const ended = frame.locals.splice(outerCount).reverse();
  for (const local of ended) {
    if (
      local.storage !== "automatic" ||
      !local.variable ||
      local.type.kind === "builtin" ||
      local.type.kind === "pointer"
    )
      continue;
    if (local.type.kind !== "reference" && !isReturned(frame, local.name))
      destroy(frame, { type: local.type, place: { root: local, path: [] } }, local.variable.nameSpan);
  }
  const held = frame.context.locks;
  const locks = held.length === 0 ? held : held.filter(({ guard }) => !guard || !ended.includes(guard));
  frame.site = site;
  frame.context = locks === context.locks ? context : { locks, conditions: context.conditions, loops: context.loops };
}

const returnStatements = new WeakMap<Routine, StatementOf<"return">[]>();

/** A local that is returned by name becomes the result, and is not destroyed here. */
function isReturned({ routine, returnType }: Frame, name: string): boolean {
  if (returnType.kind === "builtin" || returnType.kind === "pointer") return false;
  const returns = remembered(returnStatements, routine, () => nodesOf(routine.head.code, "return"));
  return returns.some(({ value }) => value?.kind === "name" && value.name === name);
}

export function execute(frame: Frame, statement: Statement | undefined): void {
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
        if (statement.condition) convert(frame, argumentOf(frame, statement.condition));
        execute(frame, statement.body);
        if (statement.step) evaluate(frame, statement.step);
      });
    case "range-for":
      return scoped(frame, () => executeRangeFor(frame, statement));
    case "switch":
      return scoped(frame, () => {
        execute(frame, statement.init);
        evaluateAndRead(frame, statement.condition);
        frame.under(statement.condition, () => execute(frame, statement.body));
      });
    case "return":
      return executeReturn(frame, statement);
    case "case":
    case "throw":
    case "co_return":
    case "co_yield":
      return void (statement.value && evaluateAndRead(frame, statement.value));
    case "try":
      execute(frame, statement.body);
      for (const { parameter, body } of statement.handlers) {
        scoped(frame, () => {
          if (parameter) addLocal(frame, parameter.name, frame.resolve(parameter.type, parameter), parameter);
          frame.under({ kind: "other", parts: [], start: body.start, end: body.start }, () => execute(frame, body));
        });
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

/** After an `if`, a lock counts as held when either branch that goes on holds it: doubt must not cause a finding. */
function executeIf(frame: Frame, statement: StatementOf<"if">): void {
  const { condition, then, else: otherwise } = statement;
  scoped(frame, () => {
    execute(frame, statement.init);
    convert(frame, argumentOf(frame, condition));
    const before = frame.context;
    const held = new Set<Lock>();
    for (const branch of [then, otherwise]) {
      frame.context = before;
      if (branch) frame.under(condition, () => scoped(frame, () => execute(frame, branch)));
      if (!jumpsAway(branch)) for (const lock of frame.context.locks) held.add(lock);
    }
    frame.context = held.size === 0 && before.locks.length === 0 ? before : { ...before, locks: [...held] };
  });
  if (jumpsAway(then) || jumpsAway(otherwise)) {
    frame.context = { ...frame.context, conditions: [...frame.context.conditions, condition] };
  }
}

function executeRangeFor(frame: Frame, statement: StatementOf<"range-for">): void {
  execute(frame, statement.init);
  const range = argumentOf(frame, statement.range);
  const { type, place } = range.value;
  if (type.kind !== "array") frame.access("read", range.value, range.node);
  const element: Type =
    roleOf(type) === "map" && type.kind === "external" ? { ...type, name: "std::pair" } : contentOf(type);
  const isKnown = type.kind === "array" || libraryTraits(type);
  frame.context = { ...frame.context, loops: [...frame.context.loops, statement] };
  declareLocal(frame, statement.variable, {
    node: statement.range,
    value: { type: element, place: isKnown ? extend(place, "[]") : undefined },
  });
  execute(frame, statement.body);
}

function executeReturn(frame: Frame, { value }: StatementOf<"return">): void {
  const [argument] = argumentsOf(frame, value ? [value] : []);
  const { returnType, routine } = frame;
  if (!argument || isBuiltin(returnType, "void")) return;
  const isNull =
    isBuiltin(argument.value.type, "nullptr_t") || (value?.kind === "literal" && returnType.kind === "pointer");
  const result = returnType.kind === "unknown" ? read(frame, argument) : pass(frame, argument, returnType);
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
    addLocal(inner, name, type, value, { value: pass(frame, argument, type) });
  }
  return inner.routine;
}
