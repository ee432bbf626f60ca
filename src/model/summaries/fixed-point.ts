/** The one place that goes through a graph of calls. Everything else says how to take a single step. */
import type { FileModel } from "../files/file-model.js";
import type { Location } from "../files/source-file.js";
import { type Remembered, use, workOut } from "../reuse/memo.js";
import { newStep } from "../reuse/reads.js";

/** Works out a result. It yields each node whose value it needs, and is given that value back. */
export type Fold<Node, Value, Result = Value> = Generator<Node, Result, Value>;

export function runFold<Node, Value, Result>(fold: Fold<Node, Value, Result>, valueOf: (node: Node) => Value): Result {
  let next = fold.next();
  while (!next.done) next = fold.next(valueOf(next.value));
  return next.value;
}

/**
 * How the value of a node, such as a routine, follows from those of its callees or its callers. The fold has to be
 * monotone: as the values that it asks for move away from `start`, its own never moves back. Then a cycle has one
 * answer, wherever it is entered.
 */
export interface Equation<Node, Value> {
  /** What a recursive call is taken to give until the cycle shows otherwise. */
  start: Value;
  fold(node: Node): Fold<Node, Value>;
  /** Needed unless values can be compared with `===`. */
  same?(first: Value, second: Value): boolean;
}

interface State<Value> extends Remembered<Value> {
  isSettled: boolean;
  /** Its place on the stack of open nodes, while it is there. */
  index?: number;
  /** Its value was used before its own fold had ended. */
  isAssumed: boolean;
}

interface Visit<Node, Value> {
  node: Node;
  state: State<Value>;
  fold: Fold<Node, Value>;
  index: number;
  /** The earliest open node that it leads back to. */
  lowest: number;
  /** A value that was assumed in this round turned out wrong. */
  isStale: boolean;
  round: number;
  awaited?: State<Value>;
}

/**
 * Solves an equation on demand, one strongly connected component at a time, by Tarjan's algorithm. It keeps its own
 * stack, so a chain of calls may be of any length.
 */
export class FixedPoint<Node extends { location: Location }, Value> {
  private readonly states = new Map<Node, State<Value>>();
  private readonly open: State<Value>[] = [];
  private readonly visits: Visit<Node, Value>[] = [];

  constructor(
    private readonly program: Pick<FileModel, "budget">,
    private readonly equation: Equation<Node, Value>,
  ) {}

  of(node: Node): Value {
    const depth = this.visits.length;
    const state = this.ask(node);
    for (let visit; this.visits.length > depth && (visit = this.visits.at(-1));) this.advance(visit);
    return use(state);
  }

  /** Runs a fold that belongs to no node. */
  solve<Result>(fold: Fold<Node, Value, Result>): Result {
    return runFold(fold, (node) => this.of(node));
  }

  private ask(node: Node): State<Value> {
    const state = this.states.get(node) ?? {
      value: this.equation.start,
      step: newStep(),
      isSettled: false,
      isAssumed: false,
    };
    if (state.isSettled) return state;
    this.states.set(node, state);
    const asker = this.visits.at(-1);
    if (state.index === undefined) this.begin(node, state, 1);
    else if (asker) {
      state.isAssumed = true;
      asker.lowest = Math.min(asker.lowest, state.index);
    }
    return state;
  }

  private begin(node: Node, state: State<Value>, round: number): void {
    const index = this.open.push(state) - 1;
    state.index = index;
    state.isAssumed = false;
    this.visits.push({ node, state, fold: this.equation.fold(node), index, lowest: index, isStale: false, round });
  }

  private advance(visit: Visit<Node, Value>): void {
    const { fold, awaited, state } = visit;
    const next = workOut(() => (awaited ? fold.next(use(awaited)) : fold.next()), state.step).value;
    if (next.done) this.end(visit, next.value);
    else visit.awaited = this.ask(next.value);
  }

  private end({ node, state, index, lowest, isStale, round }: Visit<Node, Value>, value: Value): void {
    const { same = Object.is } = this.equation;
    const needsRound = isStale || (state.isAssumed && !same(state.value, value));
    state.value = value;
    this.visits.pop();
    const asker = this.visits.at(-1);
    if (asker && lowest < index) {
      asker.lowest = Math.min(asker.lowest, lowest);
      asker.isStale ||= needsRound;
      return;
    }
    const isOver = (): boolean => this.program.budget.isOver("rounds", round, node.location);
    const isSettled = !needsRound || workOut(isOver, state.step).value;
    for (const member of this.open.splice(index)) {
      member.index = undefined;
      member.isSettled = isSettled;
    }
    if (!isSettled) this.begin(node, state, round + 1);
  }
}

/** A property of nodes that is worked out once for each program. */
export function summarized<Model extends FileModel, Node extends { location: Location }, Value>(
  start: Value,
  fold: (program: Model, node: Node) => Fold<Node, Value>,
  same?: (first: Value, second: Value) => boolean,
): (program: Model, node: Node) => Value {
  const make = (program: Model): FixedPoint<Node, Value> =>
    new FixedPoint(program, { start, same, fold: (node) => fold(program, node) });
  return (program, node) => program.own(make).of(node);
}

/** For a property that starts as false, such as "may throw". It asks no further than the first that has it. */
export function* some<Node>(nodes: Iterable<Node>): Fold<Node, boolean> {
  for (const node of nodes) if (yield node) return true;
  return false;
}

/** For a property that starts as true, such as "is called only under a lock". */
export function* every<Node>(nodes: Iterable<Node>): Fold<Node, boolean> {
  for (const node of nodes) if (!(yield node)) return false;
  return true;
}
