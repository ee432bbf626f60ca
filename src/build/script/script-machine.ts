import { remembered } from "../../core/collections.js";
import { BoundHit } from "../build-limits.js";
import type { BuildReading } from "../reading.js";
import { both, type BuildLine, type Presence } from "../target.js";
import { TextTooLong } from "./script-operators.js";
import { type Dialect, type Statement, SyntaxFault } from "./script-syntax.js";
import { armsOf, type Entry, joined, type Plain, sizeOf, type Truth, type Value } from "./script-values.js";
import { StatementParser } from "./statement-parser.js";

export interface Scope {
  variables: Map<string, Value>;
  outer?: Scope;
}

/** The state of a running build script, which follows all configurations at once, and the bounds on it. */
export class ScriptMachine {
  scope: Scope = { variables: new Map() };
  /** The configurations that come to this point. */
  presence: Presence = "always";
  at: BuildLine = { path: "", line: 1 };
  hasHitBound = false;
  /** No steps are left, so it is no use to go on elsewhere. */
  isSpent = false;
  private depth = 0;
  private readonly parsed = new Map<string, Statement[] | undefined>();

  constructor(
    readonly dialect: Dialect,
    readonly reading: BuildReading,
  ) {}

  spend(steps: number): void {
    this.reading.spend(steps, this.at);
  }

  /** Counts the work of making a value. */
  paidFor<Made extends Value>(value: Made): Made {
    for (const arm of armsOf(value)) {
      if (typeof arm.value === "string") this.reading.check("textLength", arm.value.length, this.at);
    }
    this.spend(sizeOf(value));
    return value;
  }

  nested<Result>(run: () => Result): Result {
    this.reading.check("depth", ++this.depth, this.at);
    const result = run();
    this.depth--;
    return result;
  }

  /** Runs until the end, or until a bound, which is then in the report. */
  attempt(run: () => void): void {
    const { scope, presence, at, depth } = this;
    try {
      try {
        run();
      } catch (error) {
        if (error instanceof TextTooLong) this.reading.check("textLength", Infinity, this.at);
        throw error;
      }
    } catch (error) {
      if (!(error instanceof BoundHit)) throw error;
      this.hasHitBound = true;
      this.isSpent ||= error.bound === "steps";
    } finally {
      Object.assign(this, { scope, presence, at, depth });
    }
  }

  /** Nothing for a file that is missing or malformed. */
  statementsOf(path: string): Statement[] | undefined {
    return remembered(this.parsed, path, () => {
      const text = this.reading.enter(path);
      if (text === undefined) return void this.reading.skip(this.at, `${path} cannot be read`);
      this.spend(text.length / 10);
      try {
        return new StatementParser(text, this.dialect, path, this.reading).file();
      } catch (error) {
        if (!(error instanceof SyntaxFault)) throw error;
        return void this.reading.skip({ path, line: error.line }, error.message);
      }
    });
  }

  variable(name: string): Value | undefined {
    let scope: Scope | undefined = this.scope;
    while (scope && !scope.variables.has(name)) scope = scope.outer;
    return scope?.variables.get(name);
  }

  inScope<Result>(scope: Scope, run: () => Result): Result {
    const { scope: before, at } = this;
    this.scope = scope;
    const result = run();
    [this.scope, this.at] = [before, at];
    return result;
  }

  under<Result>(presence: Presence, run: () => Result): Result {
    const before = this.presence;
    this.presence = both(before, presence);
    const result = run();
    this.presence = before;
    return result;
  }

  /**
   * Runs each side that some configuration takes, and then joins their variables. Inside a side its own values are
   * certain, which is how a target's items come to have a presence relative to the target's.
   */
  branch({ yes, no }: Truth, ifYes: () => void, ifNo?: () => void): void {
    if (!yes || !no) return yes ? ifYes() : ifNo?.();
    const { scope } = this;
    const afterNo = new Map(scope.variables);
    this.spend(2 + afterNo.size / 5);
    this.under(yes, ifYes);
    const afterYes = scope.variables;
    scope.variables = afterNo;
    if (ifNo) this.under(no, ifNo);
    const { variables } = scope;
    for (const [name, value] of afterYes) {
      const other = variables.get(name);
      // To read a variable that was never set is an error, so whoever reads it comes from the side that set it.
      if (other === undefined) variables.set(name, value);
      else if (other !== value)
        variables.set(name, this.join({ value, presence: yes }, { value: other, presence: no }));
    }
  }

  join(left: Entry, right: Entry): Value {
    return this.paidFor(joined(left, right));
  }

  /** All that nested lists and choices hold. `expand` gives what stands in the place of an object. */
  flattened(value: Value | undefined, expand?: (plain: Plain) => Entry[] | undefined): Entry<Plain>[] {
    const found: Entry<Plain>[] = [];
    const visit = (held: Value, outer: Presence): void => {
      for (const arm of armsOf(held)) {
        const presence = both(outer, arm.presence);
        this.spend(typeof arm.value === "string" ? 2 + sizeOf(arm.value) : 2);
        const inner = Array.isArray(arm.value) ? arm.value : expand?.(arm.value);
        if (inner) this.nested(() => inner.forEach((entry) => visit(entry.value, both(presence, entry.presence))));
        else if (arm.value !== null) found.push({ value: arm.value, presence });
      }
    };
    visit(value ?? null, "always");
    return found;
  }
}
