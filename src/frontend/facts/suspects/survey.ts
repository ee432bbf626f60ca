import type { ExpressionOf, LocalVariable } from "../code.js";
import { calledName, isNull } from "../expression-shapes.js";
import type { Code } from "../walk.js";
import {
  doubtfulSizes,
  isComparisonChain,
  isSelfAssignment,
  mayCastAwayConst,
  memoryOperands,
  parenthesizedDeclarator,
} from "./suspect-expressions.js";
import {
  freedName,
  hasOpenEnd,
  mayOnlyCompute,
  mayRewrite,
  swappedComparisons,
  type WrittenFunction,
} from "./suspect-functions.js";
import { allocates, mayDeclareFunction, readsAsObject, unsharedAllocation } from "./suspect-locals.js";

export type Suspicion =
  | "cast-from-const"
  | "comparison-chain"
  | "doubtful-size"
  | "nulled-parameter"
  | "only-computes"
  | "open-end"
  | "rewrites"
  | "self-assignment"
  | "swapped-equality"
  | "unshared-new"
  | "vexing-declaration";

/** How it is spelled among a body's identifiers that a call of this name is a whole statement. */
export const statementCalling = (name: string): string => `;${name}`;

/** The same, where the statement would be a declaration if the name were a type's. */
export const statementDeclaring = (name: string): string => `(${name}`;

/** Is shown each node of a body once, and notes the shapes that may be defects. */
export class SuspectSurvey {
  readonly suspicions: Suspicion[] = [];
  private readonly locals = new Map<string, LocalVariable>();
  private readonly freed: string[] = [];

  constructor(
    private readonly code: Code[],
    /** Holds its identifiers, and gets the words that tell which calls are whole statements. */
    private readonly mentions: Set<string>,
    private readonly owner?: WrittenFunction,
  ) {
    if (!owner) return;
    this.note("open-end", hasOpenEnd(owner.returns, owner.block));
    this.note("only-computes", mayOnlyCompute(owner));
    this.note("rewrites", mentions.has(owner.name) && mayRewrite(owner));
    this.note("swapped-equality", swappedComparisons(owner).length > 0);
  }

  visit(node: Code, parent: Code | undefined): void {
    switch (node.kind) {
      case "call":
        return this.visitCall(node, parent);
      case "binary":
        return this.note("comparison-chain", isComparisonChain(node));
      case "cast":
        return this.note("cast-from-const", mayCastAwayConst(node, parent));
      case "lambda":
        return this.note("open-end", hasOpenEnd(node.returns, node.body));
      case "prototype":
        return this.note("vexing-declaration", readsAsObject(node));
      case "declaration":
        return node.variables.forEach((variable) => this.visitVariable(variable));
      case "assign":
        return this.visitAssignment(node);
      case "delete":
        return this.visitRelease(node);
    }
  }

  private note(suspicion: Suspicion, holds: boolean): void {
    if (holds) this.suspicions.push(suspicion);
  }

  private visitRelease(node: Code): void {
    const name = freedName(node);
    if (name !== undefined && this.owner?.parameters.some((parameter) => parameter.name === name))
      this.freed.push(name);
  }

  private visitVariable(variable: LocalVariable): void {
    this.locals.set(variable.name, variable);
    this.note("vexing-declaration", mayDeclareFunction(variable, this.code));
    if (allocates(variable.initializer?.args[0])) this.visitAllocation(variable);
  }

  private visitAllocation(variable: LocalVariable | undefined): void {
    this.note("unshared-new", variable !== undefined && unsharedAllocation(variable, this.code) !== undefined);
  }

  private visitAssignment(node: ExpressionOf<"assign">): void {
    const { left, right } = node;
    if (left.kind !== "name") return;
    this.note("self-assignment", isSelfAssignment(node));
    this.note("nulled-parameter", isNull(right) && this.freed.includes(left.name));
    if (allocates(right)) this.visitAllocation(this.locals.get(left.name));
  }

  private visitCall(call: ExpressionOf<"call">, parent: Code | undefined): void {
    const name = parent?.kind === "expression" ? calledName(call) : undefined;
    if (name !== undefined) this.mentions.add(statementCalling(name));
    if (name !== undefined && parenthesizedDeclarator(call)) this.mentions.add(statementDeclaring(name));
    // Most calls are of methods, and all that follows is about free functions.
    if (call.callee.kind !== "name") return;
    this.visitRelease(call);
    const operands = memoryOperands(call);
    if (!operands) return;
    const { pointers, size } = operands;
    const stored = size.kind === "name" ? this.locals.get(size.name)?.initializer?.args[0] : undefined;
    const isDoubtful = doubtfulSizes(pointers, stored ?? size).some(
      ({ operand }) => operand?.kind !== "name" || this.locals.get(operand.name)?.type.kind !== "array",
    );
    this.note("doubtful-size", isDoubtful);
  }
}
