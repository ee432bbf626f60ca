/** Looks at one expression of a routine, for a fraction of what evaluating all of it costs. */
import { remembered } from "../../core/collections.js";
import type { Expression, LocalVariable, Parameter, Statement } from "../../frontend/facts/code.js";
import { type Code, nodesOf, walk } from "../../frontend/facts/walk.js";
import { contentOf } from "../library/library-types.js";
import type { Site } from "../symbols/site.js";
import { UNKNOWN } from "../symbols/type.js";
import { asParameter, withAuto } from "../types/resolver.js";
import type { EventOf, Value } from "./event.js";
import { argumentOf, evaluate } from "./expressions.js";
import { Frame } from "./frame.js";
import { addLocal, declareLocal } from "./locals.js";
import type { RoutineModel } from "./routine-model.js";
import { Routine } from "./routine.js";
import { execute } from "./statements.js";

const parents = new WeakMap<Routine, Map<Code, Code | undefined>>();

/** The code around a node of a routine, innermost first. */
export function ancestorsOf(routine: Routine, node: Code): Code[] {
  const parentOf = remembered(parents, routine, () => {
    const found = new Map<Code, Code | undefined>();
    for (const root of routine.head.code) walk(root, (part, parent) => void found.set(part, parent));
    return found;
  });
  const ancestors: Code[] = [];
  for (let at = parentOf.get(node); at; at = parentOf.get(at)) ancestors.push(at);
  return ancestors;
}

type Introduction =
  | { name: string; variable: LocalVariable; range?: Expression }
  | { name: string; parameter: Parameter }
  | { name: string; statement?: Statement };

function introducedBy(statement: Statement | undefined, range?: Expression): Introduction[] {
  if (statement?.kind === "alias" || statement?.kind === "using") return [{ name: "", statement }];
  if (statement?.kind !== "declaration") return [];
  return statement.variables.flatMap(
    (variable): Introduction[] =>
      variable.bindings?.map((name) => ({ name })) ?? [{ name: variable.name, variable, range }],
  );
}

const ofParameters = (parameters: Parameter[]): Introduction[] =>
  parameters.map((parameter) => ({ name: parameter.name, parameter }));

/** What `outer` brings into the scope of its part `inner`. */
function introducedFor(outer: Code, inner: Code): Introduction[] {
  switch (outer.kind) {
    case "block":
      return outer.body.slice(0, outer.body.indexOf(inner as Statement)).flatMap((each) => introducedBy(each));
    case "declaration": {
      const variables = outer.variables.filter(({ declaratorSpan }) => declaratorSpan.start < inner.start);
      return introducedBy({ ...outer, variables: variables.slice(0, -1) });
    }
    case "if":
    case "loop":
    case "switch":
      return inner === outer.init ? [] : introducedBy(outer.init);
    case "range-for":
      return inner === outer.body
        ? [
            ...introducedBy(outer.init),
            ...introducedBy({ ...outer, kind: "declaration", variables: [outer.variable] }, outer.range),
          ]
        : [];
    case "try":
      return ofParameters(outer.handlers.flatMap(({ body, parameter }) => (body === inner && parameter) || []));
    case "lambda":
      return [
        ...outer.captures.flatMap(({ name, value }) => (value ? { name } : [])),
        ...ofParameters(outer.parameters),
      ];
    default:
      return [];
  }
}

/** The parameters, locals, aliases and `using` in scope at a node, outermost first. */
function inScopeAt(routine: Routine, node: Code): Introduction[] {
  const chain = [node, ...ancestorsOf(routine, node)];
  return [
    ...ofParameters(routine.head.definition?.signature.parameters ?? []),
    ...chain
      .map((outer, index) => (index > 0 ? introducedFor(outer, chain[index - 1] ?? node) : []))
      .reverse()
      .flat(),
  ];
}

export function isLocalAt(routine: Routine, node: Code, name: string): boolean {
  return inScopeAt(routine, node).some((each) => each.name === name);
}

/** Whether a local's initializer decides its type, or which object it stands for. */
const followsInitializer = ({ type }: LocalVariable): boolean =>
  withAuto(type) || type.kind === "reference" || type.kind === "pointer";

function introduce(frame: Frame, each: Introduction): void {
  if ("parameter" in each) {
    const { parameter } = each;
    const type = parameter.variadic ? UNKNOWN : asParameter(frame.resolve(parameter.type, parameter));
    addLocal(frame, each.name, type, parameter, { parameter });
  } else if (!("variable" in each)) {
    if (each.statement) execute(frame, each.statement);
    else addLocal(frame, each.name, UNKNOWN, frame.routine.location);
  } else if (each.range) {
    const type = contentOf(argumentOf(frame, each.range).value.type);
    declareLocal(frame, each.variable, { node: each.range, value: { type } });
  } else {
    const { variable } = each;
    declareLocal(frame, followsInitializer(variable) ? variable : { ...variable, initializer: undefined });
  }
}

export interface Probe {
  /** Holds the events and values of the probed expressions alone. Its locals are not the real routine's. */
  routine: Routine;
  values: Value[];
  /** For looking up names there. */
  site: Site;
}

/** Evaluates expressions as they would be at a node, after only those declarations that they depend on. */
export function probe(program: RoutineModel, routine: Routine, at: Code, expressions: Expression[]): Probe {
  const namesIn = (code: Expression[]): string[] => nodesOf(code, "name").map(({ name }) => name);
  const wanted = new Set(namesIn(expressions));
  const needed: Introduction[] = [];
  for (const each of inScopeAt(routine, at).reverse()) {
    if (!("statement" in each) && !wanted.delete(each.name)) continue;
    needed.unshift(each);
    if (!("variable" in each) || !(each.range ?? followsInitializer(each.variable))) continue;
    for (const name of namesIn(each.range ? [each.range] : (each.variable.initializer?.args ?? []))) wanted.add(name);
  }
  const frame = new Frame(program, new Routine(routine.head));
  for (const each of needed) introduce(frame, each);
  frame.routine.events.length = 0;
  const values = expressions.map((expression) => evaluate(frame, expression));
  return { routine: frame.routine, values, site: frame.siteAt(at) };
}

const hasOwnNames = new WeakMap<Routine, boolean>();

/** For looking up names at a node. Few bodies declare aliases or `using`, and the rest need no probe. */
export function siteAt(program: RoutineModel, routine: Routine, at: Code): Site {
  const { code, site } = routine.head;
  const declares = (): boolean => nodesOf(code, "alias").length > 0 || nodesOf(code, "using").length > 0;
  return remembered(hasOwnNames, routine, declares)
    ? probe(program, routine, at, []).site
    : { ...site, offset: at.end };
}

export function probeValue(
  program: RoutineModel,
  routine: Routine,
  expression: Expression,
  at: Code = expression,
): Value {
  return probe(program, routine, at, [expression]).values[0] ?? { type: UNKNOWN };
}

/** The call that an expression itself makes. */
export function probeCall(program: RoutineModel, routine: Routine, call: Expression): EventOf<"call"> | undefined {
  return probe(program, routine, call, [call])
    .routine.eventsOf("call")
    .findLast(({ node }) => node === call);
}
