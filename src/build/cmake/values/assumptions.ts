import { and as truthOfBoth, not as oppositeOf, type Truth } from "../../conditional-words.js";
import { type Guard, not } from "./guard.js";

/** Deeper in a formula than this, a part has the truth that it has with nothing assumed. */
const DEEPEST = 24;
const MOST_CONSEQUENCES = 100;
const ROUNDS = 3;

export interface Checkpoint {
  length: number;
  state: object;
}

export const isDecided = (truth: Truth): boolean => truth === "always" || truth === "never";

/** Guards that are taken to hold, and what plainly follows. It never searches, so it may fail to see a consequence. */
export class Assumptions {
  private readonly held = new Set<Guard>();
  private readonly trail: Guard[] = [];
  private state: object = {};

  constructor(private readonly countWork: () => void) {}

  truthOf(guard: Guard, depth = 0): Truth {
    if (this.trail.length === 0 || isDecided(guard.truth)) return guard.truth;
    if (this.held.has(guard)) return "always";
    if (this.held.has(guard.opposite)) return "never";
    if (guard.opposite.operands) return oppositeOf(this.truthOf(guard.opposite, depth));
    if (!guard.operands || depth > DEEPEST) return guard.truth;
    if (guard.memoState !== this.state) {
      this.countWork();
      const right = this.truthOf(guard.operands[1], depth + 1);
      guard.memo = right === "never" ? right : truthOfBoth(this.truthOf(guard.operands[0], depth + 1), right);
      guard.memoState = this.state;
    }
    return guard.memo;
  }

  /** Costlier than `truthOf`, and sees contradictions such as `a and b and not a`. */
  isPossible(guard: Guard): boolean {
    const checkpoint = this.checkpoint();
    const isConsistent = this.assume(guard);
    this.restore(checkpoint);
    return isConsistent;
  }

  /** False if that is a contradiction. */
  assume(guard: Guard): boolean {
    const truth = this.truthOf(guard);
    if (isDecided(truth)) return truth === "always";
    const pending = [guard];
    const excluded: (readonly [Guard, Guard])[] = [];
    for (let round = 0; round < ROUNDS && pending.length > 0; round++) {
      if (!this.hold(pending, excluded)) return false;
      for (const [left, right] of excluded) {
        const [leftTruth, rightTruth] = [this.truthOf(left), this.truthOf(right)];
        if (leftTruth === "always" && rightTruth === "always") return false;
        if (leftTruth === "always" && rightTruth !== "never") pending.push(not(right));
        if (rightTruth === "always" && leftTruth !== "never") pending.push(not(left));
      }
    }
    return this.hold(pending, excluded);
  }

  checkpoint(): Checkpoint {
    return { length: this.trail.length, state: this.state };
  }

  restore({ length, state }: Checkpoint): void {
    while (this.trail.length > length) this.held.delete(this.trail.pop() as Guard);
    this.state = state;
  }

  /** Takes the pending guards and their conjuncts as true, and notes the pairs that then cannot both be. */
  private hold(pending: Guard[], excluded: (readonly [Guard, Guard])[]): boolean {
    this.state = {};
    for (let count = 0; count < MOST_CONSEQUENCES; count++) {
      const guard = pending.pop();
      if (!guard) break;
      this.countWork();
      if (this.held.has(guard.opposite)) return false;
      if (this.held.has(guard)) continue;
      this.held.add(guard);
      this.trail.push(guard);
      if (guard.operands) pending.push(...guard.operands);
      else if (guard.opposite.operands) excluded.push(guard.opposite.operands);
    }
    return true;
  }
}
