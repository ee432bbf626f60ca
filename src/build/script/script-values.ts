import { both, either, type Presence } from "../target.js";

export const UNKNOWN: symbol = Symbol("unknown");

/** A value, and the configurations that have it. */
export interface Entry<Held = Value> {
  value: Held;
  presence: Presence;
}

/** One list serves all configurations, since each entry says which of them have it. */
export type List = Entry[];
export type Dict = Map<Value, Entry>;

/** A function, a target or another object of the build system. */
export class Handle {
  constructor(
    readonly kind: string,
    readonly name = "",
    readonly fields = new Map<string, Value>(),
  ) {}
}

/** A value that depends on the configuration. */
export class Choice {
  constructor(readonly arms: Entry<Plain>[]) {}
}

export type Plain = string | number | boolean | null | symbol | List | Dict | Handle;
export type Value = Plain | Choice;

/** The arguments of a call. */
export interface Call {
  args: Value[];
  named: Map<string, Value>;
}

/** Where a condition holds and where it fails. One is absent when no configuration gives it. */
export interface Truth {
  yes?: Presence;
  no?: Presence;
}

const MOST_ARMS = 8;

export const always = <Held>(value: Held): Entry<Held> => ({ value, presence: "always" });

export const listOf = (values: readonly Value[]): List => values.map(always);

export const dictOf = (pairs: Iterable<[Value, Value]>): Dict =>
  new Map([...pairs].map(([key, value]) => [key, always(value)]));

export const within = <Held>(presence: Presence, entries: readonly Entry<Held>[]): Entry<Held>[] =>
  entries.map((entry) => (presence === "always" ? entry : { ...entry, presence: both(presence, entry.presence) }));

export const armsOf = (value: Value): Entry<Plain>[] => (value instanceof Choice ? value.arms : [always(value)]);

export function choiceOf(alternatives: readonly Entry[]): Value {
  const surest = new Map<Plain, Presence>();
  for (const { value, presence } of alternatives.flatMap((each) => within(each.presence, armsOf(each.value)))) {
    const kept = surest.has(value) || surest.size < MOST_ARMS || presence === "default" ? value : UNKNOWN;
    surest.set(kept, either(surest.get(kept) ?? presence, presence));
  }
  const arms = [...surest].map(([value, presence]) => ({ value, presence }));
  if (arms.length <= 1) return arms[0] ? arms[0].value : UNKNOWN;
  // The default configuration has some value, so one that has no rival there is it.
  const likely = arms.filter(({ presence }) => presence !== "optional");
  for (const arm of likely) arm.presence = likely.length === 1 ? "default" : "perhaps";
  return new Choice(arms);
}

/** A value in the default configuration, and what others may give in its place. */
export const byDefault = (value: Value, others: readonly Value[] = [UNKNOWN]): Value =>
  choiceOf([{ value, presence: "default" }, ...within("optional", listOf(others))]);

export function defaultOf(value: Value | undefined): Plain | undefined {
  if (!(value instanceof Choice)) return value;
  const arm = value.arms.find(({ presence }) => presence === "default");
  return arm ? arm.value : UNKNOWN;
}

/** Computes for each configuration by itself. */
export function lift(value: Value, compute: (plain: Plain) => Value): Value {
  if (!(value instanceof Choice)) return compute(value);
  return choiceOf(value.arms.map((arm) => ({ value: compute(arm.value), presence: arm.presence })));
}

/** The configurations that lack something. */
export const absenceOf = (presence: Presence): Presence | undefined =>
  (({ always: undefined, default: "optional", perhaps: "perhaps", optional: "default" }) as const)[presence];

/** True in the configurations that have one of the entries. */
export function anyOf(entries: readonly Entry[]): Value {
  if (entries.length === 0) return false;
  const presence = entries.map((entry) => entry.presence).reduce(either);
  const absence = absenceOf(presence);
  return absence
    ? choiceOf([
        { value: true, presence },
        { value: false, presence: absence },
      ])
    : true;
}

export const isUnknown = (value: Value): boolean =>
  value === UNKNOWN || (value instanceof Handle && value.kind === "outside");

const TRUE_OR_FALSE = new Choice(within("perhaps", [always(true), always(false)]));

function booleanOf(value: Plain): Value {
  if (isUnknown(value)) return TRUE_OR_FALSE;
  if (value instanceof Map) return value.size > 0;
  if (!Array.isArray(value)) return Boolean(value);
  return value.some((entry) => entry.value !== UNKNOWN) || value.length === 0 ? anyOf(value) : TRUE_OR_FALSE;
}

export function truthOf(value: Value): Truth {
  const truth: Truth = {};
  for (const arm of armsOf(lift(value, booleanOf))) truth[arm.value ? "yes" : "no"] = arm.presence;
  return truth;
}

export const negationOf = (value: Value): Value => lift(lift(value, booleanOf), (plain) => !plain);

function joinedLists(left: Entry<List>, right: Entry<List>): List {
  let shared = 0;
  while (shared < left.value.length && left.value[shared] === right.value[shared]) shared++;
  const restOf = ({ value, presence }: Entry<List>): List => within(presence, value.slice(shared));
  return left.value.slice(0, shared).concat(restOf(left), restOf(right));
}

function joinedDicts(left: Entry<Dict>, right: Entry<Dict>): Dict {
  const dict: Dict = new Map();
  for (const key of new Set([...left.value.keys(), ...right.value.keys()])) {
    const entries = [left, right].flatMap(({ value, presence }) => {
      const entry = value.get(key);
      return entry ? within(presence, [entry]) : [];
    });
    const presence = (entries.length === 2 ? [left.value.get(key), right.value.get(key)] : entries)
      .map((entry) => entry?.presence ?? "always")
      .reduce(either);
    dict.set(key, { value: choiceOf(entries), presence });
  }
  return dict;
}

/** What a variable holds after two branches. */
export function joined(left: Entry, right: Entry): Value {
  const [one, other] = [left.value, right.value];
  if (one === other) return one;
  if (Array.isArray(one) && Array.isArray(other))
    return joinedLists({ ...left, value: one }, { ...right, value: other });
  if (one instanceof Map && other instanceof Map)
    return joinedDicts({ ...left, value: one }, { ...right, value: other });
  return choiceOf([left, right]);
}

/** What a loop goes through. */
export function entriesOf(value: Value): List {
  return armsOf(value).flatMap(({ value: plain, presence }) => {
    if (Array.isArray(plain)) return within(presence, plain);
    if (!(plain instanceof Map)) return [{ value: UNKNOWN, presence: both(presence, "perhaps") }];
    return within(
      presence,
      [...plain].map(([key, entry]) => ({ value: key, presence: entry.presence })),
    );
  });
}

export const pairsOf = (dict: Dict): List =>
  [...dict].map(([key, { value, presence }]) => ({ value: listOf([key, value]), presence }));

/** Computes from a list in which places matter. They are only known for the default configuration. */
export function fromElements(list: List, compute: (elements: Value[]) => Value): Value {
  if (list.some(({ presence }) => presence === "perhaps")) return UNKNOWN;
  const result = compute(list.filter(({ presence }) => presence !== "optional").map(({ value }) => value));
  return list.every(({ presence }) => presence === "always") ? result : byDefault(result);
}

/** About how many steps it takes to go through a value once. */
export function sizeOf(value: Value): number {
  if (typeof value === "string") return value.length / 20;
  if (value instanceof Choice) return value.arms.reduce((sum, arm) => sum + 4 + sizeOf(arm.value), 0);
  if (value instanceof Map) return value.size;
  return Array.isArray(value) ? value.length / 4 : 0;
}

/** To search one string for another can take the product of their lengths. */
export const sizeOfSearch = (text: Value, wanted: Value): number =>
  typeof text === "string" || text instanceof Choice ? (sizeOf(text) * sizeOf(wanted)) / 10 : 0;
