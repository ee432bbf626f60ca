import { and as truthOfBoth, not as oppositeOf, type Truth } from "../../conditional-words.js";

/** A set of configurations: a formula over options, platforms and what only running the build would tell. */
export class Guard {
  readonly opposite: Guard;
  /** The truth that `Assumptions` last worked out, and in which of its states. */
  memo: Truth = "never";
  memoState: object | undefined = undefined;
  conjunctions: Map<Guard, Guard> | undefined = undefined;

  constructor(
    /** With nothing assumed. */
    readonly truth: Truth,
    /** For a conjunction. A disjunction is the opposite of one. */
    readonly operands?: readonly [Guard, Guard],
    opposite?: Guard,
  ) {
    this.opposite = opposite ?? new Guard(oppositeOf(truth), undefined, this);
  }
}

export const ALWAYS = new Guard("always");
export const NEVER = ALWAYS.opposite;

export const guardOf = (holds: boolean): Guard => (holds ? ALWAYS : NEVER);

export const not = (guard: Guard): Guard => guard.opposite;

/** The same operands give the same object, so a condition that is tested twice is known to agree with itself. */
export function and(left: Guard, right: Guard): Guard {
  if (left === ALWAYS || left === right || right.operands?.includes(left)) return right;
  if (right === ALWAYS || left.operands?.includes(right)) return left;
  if (left === NEVER || right === NEVER || left === right.opposite) return NEVER;
  // The two arms of a branch together are what led to it.
  const [first, second] = [left.opposite.operands, right.opposite.operands];
  if (first && second && first[0] === second[0] && first[1] === second[1].opposite) return first[0].opposite;
  let conjunction = left.conjunctions?.get(right);
  if (!conjunction) {
    conjunction = new Guard(truthOfBoth(left.truth, right.truth), [left, right]);
    (left.conjunctions ??= new Map<Guard, Guard>()).set(right, conjunction);
  }
  return conjunction;
}

export const or = (left: Guard, right: Guard): Guard => not(and(not(left), not(right)));

export const anyOf = (guards: readonly Guard[]): Guard => guards.reduce(or, NEVER);
