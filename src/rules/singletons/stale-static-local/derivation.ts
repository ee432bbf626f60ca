import type { Expression } from "../../../frontend/facts/code.js";
import { type Code, contains, nodesOf, walk } from "../../../frontend/facts/walk.js";
import type { Program } from "../../../model/program.js";
import type { EventOf, Local, Variable } from "../../../model/evaluate/event.js";
import { reach } from "../../../model/summaries/reach.js";
import type { Routine } from "../../../model/evaluate/routine.js";
import { firstOf } from "../../../model/summaries/sequence.js";

/** How a value comes from something that each call brings anew. */
export interface Derivation {
  /** A parameter, a field of `*this`, or the object as a whole. */
  source: Variable | "this";
  /** Where the source is named. */
  node: Expression;
  /** The locals that it passes through, the source's end first. */
  through: Local[];
}

/** Follows the values in one function back to its parameters and its object. */
export class Derivations {
  private readonly calls: EventOf<"call">[];

  /** Locals declared inside `sink`, such as a lambda's parameters, are no source. */
  constructor(
    private readonly program: Program,
    private readonly sink: Routine,
  ) {
    this.calls = sink.outermost.withNested.flatMap((routine) => routine.eventsOf("call"));
  }

  /** The names in some code whose values it depends on: not those that only lend their type. */
  operandsOf(code: Code[]): Expression[] {
    const operands: Expression[] = [];
    const visit = (node: Code): boolean => {
      if (node.kind === "unevaluated" || this.ignoresObject(node)) return false;
      if (node.kind === "name" || node.kind === "this") operands.push(node);
      return true;
    };
    for (const root of code) walk(root, visit);
    return operands;
  }

  of(code: Code[], through: Local[] = []): Derivation | undefined {
    for (const node of this.operandsOf(code)) {
      const found = this.ofOperand(node, through);
      if (found) return found;
    }
    return undefined;
  }

  private ofOperand(node: Expression, through: Local[]): Derivation | undefined {
    const variable = this.sink.variableNamedBy(node);
    if (node.kind === "this" || this.isCallOnThis(node)) return { source: "this", node, through };
    if (variable?.storage === "field") return { source: variable, node, through };
    if (variable?.kind !== "local" || variable.storage !== "automatic" || through.includes(variable)) return undefined;
    if (this.sink.withNested.includes(variable.owner) || variable.variable?.specifiers.includes("constexpr"))
      return undefined;
    if (variable.parameter) return { source: variable, node, through };
    return this.of(this.inputsOf(variable), [variable, ...through]);
  }

  /** `object.staticMember`, `object.enumerator`, and the size of what is or may be a `std::array`. */
  private ignoresObject(node: Code): boolean {
    if (node.kind !== "member") return false;
    const type = this.sink.valueAt(node.object)?.type;
    if (type?.kind === "unknown" && node.member.name === "size") return true;
    if (type?.kind === "external") return /^std::(array|bitset)$/.test(type.name) && /size$/.test(node.member.name);
    const named = this.sink.variableNamedBy(node);
    if (named ? named.storage === "static" : this.sink.valueAt(node)?.type.kind === "enum") return true;
    const call = this.callNaming(node);
    return call?.function?.hasThis === false || (call?.callee !== undefined && !this.usesObject(call.callee));
  }

  private callNaming(callee: Expression): EventOf<"call"> | undefined {
    return this.calls.find(({ node, function: symbol }) => symbol && "callee" in node && node.callee === callee);
  }

  private isCallOnThis(name: Expression): boolean {
    const call = this.callNaming(name);
    return call?.receiver?.place?.root === "this" && (!call.callee || this.usesObject(call.callee));
  }

  private usesObject(method: Routine): boolean {
    if (nodesOf(method.head.code, "this").length > 0) return true;
    const touch = firstOf(
      reach(this.program, method, { follows: ({ receiver }) => receiver?.place?.root === "this" }),
      ({ event, place }) => place?.root === "this" || (event.kind === "opaque" && !event.name),
    );
    return touch !== undefined;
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
