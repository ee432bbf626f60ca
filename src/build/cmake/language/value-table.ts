import type { Configurations } from "../values/configurations.js";
import { ALWAYS, type Guard } from "../values/guard.js";
import { type Element, nonEmpty, type Value } from "../values/guarded-list.js";

/** A longer list is not searched for the empty element that `set(name "")` leaves. */
const SHORT_LIST = 16;

/** Named values: a scope's variables, the cache, or something's properties. A write holds in the present configurations. */
export class ValueTable {
  private readonly values = new Map<string, Element[]>();
  /** The table exists only in these configurations, so a write in all of them needs no guard. */
  private readonly path: Guard;

  constructor(
    private readonly configurations: Configurations,
    readonly parent?: ValueTable,
  ) {
    this.path = parent ? configurations.path : ALWAYS;
  }

  /** Whether anything has ever set or unset it. */
  knows(name: string): boolean {
    return this.stored(name) !== undefined;
  }

  names(): string[] {
    return [...(this.parent?.names() ?? []), ...this.values.keys()];
  }

  get(name: string): Value {
    return this.configurations.live(this.stored(name) ?? []);
  }

  set(name: string, value: Value): void {
    const { configurations } = this;
    const live = configurations.live(value);
    const isEverywhere = configurations.path === this.path;
    this.values.set(name, isEverywhere ? live : configurations.assigned(this.stored(name) ?? [], live));
  }

  append(name: string, value: Value): void {
    if (value.length === 0) return;
    const own = this.values.get(name);
    if (!own || own.length < SHORT_LIST) return this.set(name, [...nonEmpty(this.get(name)), ...value]);
    for (const element of this.configurations.live(value)) own.push(this.configurations.onlyHere(element));
  }

  prepend(name: string, value: Value): void {
    this.set(name, [...value, ...nonEmpty(this.get(name))]);
  }

  /** Sets it in all configurations, and gives a function that undoes that. */
  shadow(name: string, value: Value): () => void {
    const old = this.values.get(name);
    this.values.set(name, [...value]);
    return () => (old ? this.values.set(name, old) : this.values.delete(name));
  }

  /** A scope starts as a copy of its parent, so it does not see what it writes there. */
  setInParent(name: string, value: Value): void {
    if (!this.values.has(name)) this.shadow(name, this.stored(name) ?? []);
    this.parent?.set(name, value);
  }

  private stored(name: string): Value | undefined {
    return this.values.get(name) ?? this.parent?.stored(name);
  }
}
