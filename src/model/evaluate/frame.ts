import { copyWith } from "../../core/collections.js";
import type { Expression, Node, TypeSyntax } from "../../frontend/facts/code.js";
import { isNull } from "../../frontend/facts/expression-shapes.js";
import { type Code, nodesOf } from "../../frontend/facts/walk.js";
import type { Site } from "../symbols/site.js";
import type { VariableSymbol } from "../symbols/symbols.js";
import { type Type, UNKNOWN } from "../symbols/type.js";
import type { Access, Context, Event, EventDetail, Local, Place, Value } from "./event.js";
import type { RoutineModel } from "./routine-model.js";
import { Routine, type RoutineHead } from "./routine.js";

const NO_CONTEXT: Context = { block: {}, conditions: [], loops: [] };

export const UNKNOWN_VALUE: Value = { type: UNKNOWN };

/** The names that are assigned, counted on or have their address taken. */
function repointedIn(code: Code[]): Set<string> {
  // After `p = nullptr` nothing is reached through `p`, so what is reached is still its first target.
  const assignments = nodesOf(code, "assign").filter(({ op, right }) => op !== "=" || !isNull(right));
  const others = nodesOf(code, "unary").filter(({ op }) => /^(&|\+\+|--)$/.test(op));
  const changed = [...assignments.map(({ left }) => left), ...others.map(({ operand }) => operand)];
  return new Set(changed.flatMap((node) => (node.kind === "name" ? node.name : [])));
}

/** The state of evaluating one routine. */
export class Frame {
  site: Site;
  context = NO_CONTEXT;
  /** What `return` converts to. Unknown when it is deduced. */
  returnType: Type = UNKNOWN;
  /** In a constructor: the reference and pointer members whose initializers are known. */
  readonly boundFields = new Map<VariableSymbol, Value>();
  /** The objects that the current full expression has made. */
  readonly temporaries: { type: Type; node: Node; context: Context }[] = [];
  /** The references that keep a temporary alive. */
  readonly extending = new Set<Place["root"] | undefined>();
  /** The constructions under way. Where types are unknown, converting constructors may lead to one another for ever. */
  readonly constructing: { type: Type; node: Node }[] = [];
  /** Those in scope, innermost last. */
  readonly locals: Local[];
  private reassigned: Set<string> | undefined;

  constructor(
    readonly program: RoutineModel,
    readonly routine: Routine,
    private readonly outer?: Frame,
  ) {
    this.site = routine.head.site;
    this.locals = outer ? outer.locals.slice() : [];
  }

  /** Starts a routine inside this one, which sees its locals. `later` evaluates it, if anything ever asks. */
  nest(
    head: Pick<RoutineHead, "kind" | "name" | "code" | "variable">,
    node: Node,
    later?: (inner: Frame) => void,
  ): Frame {
    const { file, head: own, behaviour } = this.routine;
    const whole = copyWith(head, {
      location: file.at(node),
      site: this.site,
      thisType: own.thisType,
      parent: this.routine,
    });
    const inner: Frame = new Frame(this.program, new Routine(whole, () => later?.(inner)), this);
    behaviour.nested.push(inner.routine);
    return inner;
  }

  siteAt({ end }: Node): Site {
    const { file, scope, bindings, usings } = this.site;
    return { file, scope, offset: end, bindings, usings };
  }

  resolve(syntax: TypeSyntax, node: Node, deduced?: Type): Type {
    const name = syntax.kind === "decltype" && syntax.operand.kind === "name" ? syntax.operand.name : undefined;
    return (
      (name !== undefined && this.localNamed(name)?.type) ||
      this.program.types.resolve(syntax, this.siteAt(node), deduced)
    );
  }

  localNamed(name: string): Local | undefined {
    return this.locals.findLast((local) => local.name === name);
  }

  emit(detail: EventDetail, node: Node): void {
    const event = detail as Event;
    event.node = node;
    event.context = this.context;
    event.routine = this.routine;
    this.routine.events.push(event);
  }

  access(mode: Access["mode"], { place, type }: Value, node: Node, more?: Pick<Access, "boundAs" | "assigned">): void {
    if (!place) return;
    const { context, routine } = this;
    const boundAs = more?.boundAs;
    const assigned = more?.assigned;
    routine.events.push({ kind: "access", mode, place, type, boundAs, assigned, node, context, routine });
  }

  /** Runs `evaluate` as code that happens only if `condition` allows. */
  under<Result>(condition: Expression, evaluate: () => Result): Result {
    const { context } = this;
    this.context = { ...context, conditions: context.conditions.concat(condition) };
    const result = evaluate();
    this.context = context;
    return result;
  }

  /** Whether a local pointer of this name may ever point somewhere else than it did at first. */
  isReassigned(name: string): boolean {
    if (this.outer) return this.outer.isReassigned(name);
    this.reassigned ??= repointedIn(this.routine.head.code);
    return this.reassigned.has(name);
  }
}
