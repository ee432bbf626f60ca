import { type Keeper, NEVER_REUSED } from "./question.js";
import { newStep, noteRead, type Step, switchTo } from "./reads.js";

/** A remembered answer. Whoever uses it comes to depend on all that was read to work it out. */
export interface Remembered<Value> {
  value: Value;
  step: Step;
}

export function workOut<Value>(make: () => Value, step = newStep()): Remembered<Value> {
  const outer = switchTo(step);
  const value = make();
  switchTo(outer);
  return { value, step };
}

export function use<Value>({ value, step }: Remembered<Value>): Value {
  // What was worked out while nothing recorded may rest on anything.
  if (step === 0) NEVER_REUSED.note();
  else noteRead(step);
  return value;
}

/** Answers by key. A plain map would hide from later askers what the first one read. */
export class Memo<Key, Value> {
  private readonly known = new Map<Key, Remembered<Value>>();

  /** `meanwhile` is the answer for a `make` that comes back to the same key. */
  get(key: Key, make: () => Value, meanwhile?: Value): Value {
    const known = this.known.get(key);
    if (known) return use(known);
    const step = newStep();
    if (meanwhile !== undefined) this.known.set(key, { value: meanwhile, step });
    const made = workOut(make, step);
    this.known.set(key, made);
    return use(made);
  }
}

/** A function that remembers its answers for as long as their program lives. */
export function memoized<Model extends Keeper, Key, Value>(
  compute: (program: Model, key: Key) => Value,
): (program: Model, key: Key) => Value {
  const newMemo = (): Memo<Key, Value> => new Memo();
  return (program, key) => program.own(newMemo).get(key, () => compute(program, key));
}
