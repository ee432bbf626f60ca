import type { Expression, ExpressionOf } from "../../../frontend/facts/code.js";
import { type Code, contains, nodesOf, walkAll } from "../../../frontend/facts/walk.js";
import type { Program } from "../../../model/program.js";
import type { Event, EventOf, Local, Variable } from "../../../model/evaluate/event.js";
import type { Routine } from "../../../model/evaluate/routine.js";
import { some, summarized } from "../../../model/summaries/fixed-point.js";
import { calledName, usesOf } from "../../../frontend/facts/expression-shapes.js";
import { type Type, typeKey, withoutReference } from "../../../model/symbols/type.js";
import { bareName } from "../../../model/library/library-functions.js";
import { SIZE_QUERIES, TYPE_QUERIES } from "../../../model/library/library-effects.js";
import { mayBeRandomGenerator } from "../../../model/guesses/intent-names.js";
import type { FunctionSymbol } from "../../../model/symbols/symbols.js";

/** How a value comes from something that each call brings anew. */
export interface Derivation {
  /** A parameter, a field of `*this`, or the object as a whole. */
  source: Variable | "this";
  /** Where the source is named. */
  node: Expression;
  /** The locals that it passes through, the source's end first. */
  through: Local[];
}

/** Whether a member function reads or hands on its object, itself or through other members. */
const usesObject = summarized<Program, Routine, boolean>(false, function* (_, method) {
  const events = method.allEvents;
  const isUse = (event: Event): boolean =>
    event.kind === "access" ? event.place.root === "this" : event.kind === "opaque" && !event.name;
  if (nodesOf(method.head.code, "this").length > 0 || events.some(isUse)) return true;
  return yield* some(
    events.flatMap((event) => (event.kind === "call" && event.receiver?.place?.root === "this" && event.callee) || []),
  );
});

/** Whether a function's code needs no more of a parameter than its type, as with `template <size_t N> size_t countOf(int (&)[N])`. */
export function ignoresParameter(routine: Routine, index: number): boolean {
  const { head, behaviour } = routine;
  const isPack = head.definition?.signature.parameters.at(-1)?.variadic;
  const parameter = behaviour.parameters[index] ?? (isPack ? behaviour.parameters.at(-1) : undefined);
  if (!parameter) return false;
  const needsOnlyType = (use: Code, user: Code | undefined): boolean =>
    user?.kind === "unevaluated" ||
    (user?.kind === "call" && isLeftUnnamed(routine.callAt(user), user.args.indexOf(use as Expression))) ||
    (user?.kind === "member" && followsFromType(user.member.name, withoutReference(parameter.type)));
  return usesOf(parameter.name, head.code).every(({ use, parent }) => needsOnlyType(use, parent));
}

/** Whether each function that a call may run leaves a parameter unnamed. */
function isLeftUnnamed(call: EventOf<"call"> | undefined, index: number): boolean {
  const candidates = call?.function ? [call.function] : (call?.overloads ?? []);
  const isUnnamed = ({ definitions }: FunctionSymbol): boolean =>
    definitions.length > 0 && definitions.every(({ signature }) => signature.parameters[index]?.name === "");
  return candidates.length > 0 && candidates.every(isUnnamed);
}

/** Whether a library's member or function may give the same for every object of a type, as `size` does for an array. */
function followsFromType(name: string, type: Type): boolean {
  if (type.kind === "class") return name === "offsetof";
  const hasFixedSize =
    type.kind !== "external" ||
    /^std::(array|bitset)$/.test(type.name) ||
    (type.name === "std::span" && type.args.length > 1);
  const isEngine = /^(min|max)$/.test(name) && mayBeRandomGenerator(typeKey(type));
  const isConstant = name === "value" && /^std::(\w+_constant|true_type|false_type)\b/.test(typeKey(type));
  return TYPE_QUERIES.has(name) || isEngine || isConstant || (SIZE_QUERIES.has(name) && hasFixedSize);
}

/** Follows the values in one function back to its parameters and its object. */
export class Derivations {
  /** `sink` is the initializer of the static. Locals declared inside it, such as a lambda's parameters, are no source. */
  constructor(
    private readonly program: Program,
    private readonly sink: Routine,
  ) {}

  /** The names in some code whose values it depends on: not those that only lend their type. */
  operandsOf(code: Code[]): Expression[] {
    const operands: Expression[] = [];
    const visit = (node: Code, parent: Code | undefined): boolean => {
      if (this.isSameInEachCall(node) || (parent?.kind === "call" && this.ignoresArgument(parent, node))) return false;
      if (node.kind === "name" || node.kind === "this") operands.push(node);
      return true;
    };
    walkAll(code, visit);
    return operands;
  }

  of(code: Code[]): Derivation | undefined {
    return this.allOf(code)[0];
  }

  /** Each local is followed once, by the first way that leads to it. */
  allOf(code: Code[], through: Local[] = [], seen = new Set<Local>()): Derivation[] {
    return this.operandsOf(code).flatMap((node) => this.ofOperand(node, through, seen));
  }

  private ofOperand(node: Expression, through: Local[], seen: Set<Local>): Derivation | Derivation[] {
    const variable = this.sink.variableNamedBy(node);
    if (node.kind === "this" || this.isCallOnThis(node)) return { source: "this", node, through };
    if (variable?.storage === "field") return { source: variable, node, through };
    if (variable?.kind !== "local" || variable.storage !== "automatic" || seen.has(variable)) return [];
    if (this.sink.withNested.includes(variable.owner) || variable.variable?.specifiers.includes("constexpr")) return [];
    if (variable.parameter) return { source: variable, node, through };
    return this.allOf(this.inputsOf(variable), [variable, ...through], seen.add(variable));
  }

  private isSameInEachCall(node: Code): boolean {
    if (node.kind === "lambda") return node.captures.length === 0 && !node.defaultCapture;
    // `&Class::member` is an offset, and refers to no object.
    if (node.kind === "unary" && node.op === "&" && node.operand.kind === "name")
      return node.operand.qualifier !== undefined && !node.operand.parenthesized;
    if (this.measuresArray(node)) return true;
    return node.kind === "unevaluated" || (node.kind === "member" && this.ignoresObject(node));
  }

  /** `end(a) - begin(a)` and `distance(begin(a), end(a))`. */
  private measuresArray(node: Code): boolean {
    const isDistance = node.kind === "call" && calledName(node) === "distance";
    const bounds = isDistance ? node.args : node.kind === "binary" && node.op === "-" ? [node.left, node.right] : [];
    const isBound = (bound: Expression): boolean =>
      bound.kind === "call" &&
      /^c?(begin|end)$/.test(calledName(bound) ?? "") &&
      this.sink.valueAt(bound.args[0] ?? bound)?.type.kind === "array";
    return bounds.length === 2 && bounds.every(isBound);
  }

  private ignoresArgument(written: ExpressionOf<"call">, argument: Code): boolean {
    const index = written.args.findIndex((each) => each === argument);
    const type = this.sink.typeAt(written.args[index] ?? written);
    const call = this.sink.outermost.callAt(written);
    if (index < 0 || !call) return false;
    if (call.callee) return call.callee.kind === "function" && ignoresParameter(call.callee, index);
    // An overload that we cannot choose may be one that only measures the array.
    if (!call.external) return !call.function && type.kind === "array";
    return !call.receiver && followsFromType(bareName(call.name), type);
  }

  /** `object.staticMember`, `object.enumerator`, and the size of an array. */
  private ignoresObject(node: ExpressionOf<"member">): boolean {
    const type = this.sink.typeAt(node.object);
    if (followsFromType(node.member.name, type)) return true;
    const named = this.sink.variableNamedBy(node);
    if (named ? named.storage === "static" : this.sink.valueAt(node)?.type.kind === "enum") return true;
    const call = this.callNaming(node);
    return call?.function?.hasThis === false || (call?.callee !== undefined && !usesObject(this.program, call.callee));
  }

  private callNaming(callee: Expression): EventOf<"call"> | undefined {
    const { outermost } = this.sink;
    const written = outermost.parentOf(callee);
    const call = written?.kind === "call" && written.callee === callee ? outermost.callAt(written) : undefined;
    return call?.function && call;
  }

  private isCallOnThis(name: Expression): boolean {
    const call = this.callNaming(name);
    return call?.receiver?.place?.root === "this" && (!call.callee || usesObject(this.program, call.callee));
  }

  /** All that flows into a local before the sink: its initializer, assignments, and the calls that fill it. */
  private inputsOf(local: Local): Code[] {
    const { owner, variable } = local;
    const { code } = owner.head;
    const changes = owner
      .eventsOf("access")
      .filter(
        ({ place, mode, node }) =>
          place.root === local && (mode === "write" || mode === "escape") && node.end < this.sink.location.start,
      );
    return [
      ...(variable?.initializer?.args ?? []),
      ...nodesOf(code, "range-for").flatMap((loop) => (loop.variable === variable ? loop.range : [])),
      ...nodesOf(code, "expression").filter((statement) => changes.some(({ node }) => contains(statement, node))),
    ];
  }
}
