import { append, firstWhere, remembered } from "../../../core/collections.js";
import type { Truth } from "../../conditional-words.js";
import { Assumptions, type Checkpoint, isDecided } from "./assumptions.js";
import { ALWAYS, and, Guard, not } from "./guard.js";
import { type Element, unknownMark, type Value } from "./guarded-list.js";

/** Counts work and checks sizes, at the command that is being run. */
export interface Meter {
  spend(steps: number): void;
  checkLength(characters: number): void;
}

/** A scratch variable that is set under ever new conditions would otherwise keep every value that it has had. */
const OLDEST: Partial<Record<Truth, number>> = { optional: 12, perhaps: 24 };

/** The configurations in which the present command runs. All branches are run, each under its own guard. */
export class Configurations {
  path: Guard = ALWAYS;
  /** Branches that only an option or another platform takes are no longer run. */
  skipsOptional = false;
  private readonly here = new Assumptions(() => this.meter.spend(0.1));
  private readonly anywhere = new Assumptions(() => this.meter.spend(0.1));
  private readonly questions = new Map<string, Guard>();
  private unknowns = 0;
  private failedPath: Guard | undefined;

  constructor(readonly meter: Meter) {}

  unknown(): string {
    return unknownMark(this.unknowns++);
  }

  /** Something that only running the build would tell. The same question has the same answer. */
  perhaps(question: string): Guard {
    return remembered(this.questions, `?${question}`, () => new Guard("perhaps"));
  }

  /** Something that is so only when the user or another platform makes it so. */
  optionally(question: string): Guard {
    return remembered(this.questions, `!${question}`, () => new Guard("optional"));
  }

  /** Among the present configurations. */
  truthOf(guard: Guard): Truth {
    return this.here.truthOf(guard);
  }

  isPossible(guard: Guard): boolean {
    return this.here.isPossible(guard);
  }

  /** Like `truthOf`, but it looks harder for `always` and `never`. */
  judge(guard: Guard): Truth {
    const truth = this.truthOf(guard);
    if (isDecided(truth)) return truth;
    if (truth !== "default" && !this.isPossible(guard)) return "never";
    return truth === "optional" || this.isPossible(not(guard)) ? truth : "always";
  }

  /** The elements that some present configuration has, in a new array. */
  live<Entry extends Element>(value: readonly Entry[]): Entry[] {
    let length = 0;
    for (const { text } of value) length += text.length + 1;
    this.meter.checkLength(length);
    this.meter.spend(value.length / 4 + length / 50);
    return value.filter(({ guard }) => this.truthOf(guard) !== "never");
  }

  /** Runs something in those of the present configurations where a guard holds, if there are any. */
  under(guard: Guard, run: () => void): void {
    const truth = this.truthOf(guard);
    if (truth === "always") return run();
    if (truth === "never" || (truth === "optional" && this.skipsOptional)) return;
    const saved = this.save();
    try {
      if (this.narrow(guard)) run();
    } finally {
      const hasFailed = this.failedPath === this.path;
      this.restore(saved);
      if (hasFailed && truth === "perhaps") this.here.assume(not(guard));
    }
  }

  /** The present configurations end in an error, so an unknown condition that led here is false in any real build. */
  fail(): void {
    this.failedPath = this.path;
  }

  /** Leaves out the configurations where a guard does not hold, until `restore`. False if none is left. */
  narrow(guard: Guard): boolean {
    if (this.truthOf(guard) === "always") return true;
    if (!this.here.assume(guard)) return false;
    this.path = and(this.path, guard);
    this.here.assume(this.path);
    return true;
  }

  save(): { path: Guard; checkpoint: Checkpoint } {
    return { path: this.path, checkpoint: this.here.checkpoint() };
  }

  restore({ path, checkpoint }: ReturnType<Configurations["save"]>): void {
    this.path = path;
    this.here.restore(checkpoint);
  }

  /** What is `next` in the present configurations and `old` in the others. An element of both is kept once. */
  assigned(old: Value, next: Value): Element[] {
    this.meter.spend((old.length + next.length) / 4);
    if (this.path === ALWAYS) return [...next];
    const indexes = new Map<string, number[]>();
    old.forEach(({ text, guard }, index) => {
      if (this.truthOf(guard) !== "never") append(indexes, text, index);
    });
    const result: Element[] = [];
    let passed = 0;
    const replaceUpTo = (end: number): void => {
      for (const element of old.slice(passed, end)) result.push(...this.elsewhere(element));
    };
    for (const element of next) {
      // A text may be there several times. Each copy that went unmatched would double with every assignment.
      const places = indexes.get(element.text) ?? [];
      const index = places[firstWhere(places, (place) => place >= passed)] ?? -1;
      const known = old[index];
      if (known && this.agree(known.guard, element.guard)) {
        replaceUpTo(index);
        result.push(known);
        passed = index + 1;
      } else result.push(this.onlyHere(element));
    }
    replaceUpTo(old.length);
    return result;
  }

  onlyHere({ text, guard, isGlued }: Element): Element {
    return { text, guard: this.truthOf(guard) === "always" ? this.path : and(this.path, guard), isGlued };
  }

  private agree(left: Guard, right: Guard): boolean {
    return left === right || (this.truthOf(left) === "always" && this.truthOf(right) === "always");
  }

  private elsewhere(element: Element): Element[] {
    if (element.guard === this.path) return [];
    if (this.truthOf(element.guard) === "never") return [element];
    const guard = and(element.guard, not(this.path));
    const age = (element.age ?? 0) + 1;
    const isGone = age > (OLDEST[guard.truth] ?? Infinity) || !this.anywhere.isPossible(guard);
    return isGone ? [] : [{ ...element, guard, age }];
  }
}
