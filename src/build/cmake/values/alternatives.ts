import { PRESENCES } from "../../target.js";
import { isDecided } from "./assumptions.js";
import type { Configurations } from "./configurations.js";
import { ALWAYS, and, Guard, NEVER, not, or } from "./guard.js";
import {
  type Element,
  elementOf,
  guarded,
  isFalseConstant,
  isUnknown,
  joined,
  type Value,
  valueOf,
  whereAny,
} from "./guarded-list.js";

/** These keep the work for one command bounded, however many options bear on its arguments. */
const MOST_SPLITS = 12;
const MOST_ALTERNATIVES = 16;

/** An argument of a command. One that is not quoted has a single element. */
export interface Argument {
  value: Value;
  guard: Guard;
  isQuoted: boolean;
}

/** An argument in one configuration. */
export interface Word {
  text: string;
  isQuoted: boolean;
}

export const quoted = (value: Value): Argument => ({ value, guard: ALWAYS, isQuoted: true });

/** All the elements of some arguments, as one list. */
export const flattened = (args: readonly Argument[]): Value =>
  args.flatMap(({ value, guard, isQuoted }) => {
    const isWhole = !isQuoted && value[0]?.guard === guard;
    return isWhole ? value : guarded(value, guard);
  });

/** The words in the likeliest of the present configurations. One that rests on something unknown is unknown. */
export function likeliestWords(configurations: Configurations, args: readonly Argument[]): Word[] {
  const saved = configurations.save();
  let isGuess = false;
  const isThere = ({ guard }: { guard: Guard }): boolean => {
    const truth = configurations.truthOf(guard);
    if (truth !== "perhaps") return truth === "always" || truth === "default";
    isGuess = true;
    return configurations.isPossible(guard) && configurations.narrow(guard);
  };
  const words = args.flatMap((argument) => {
    isGuess = false;
    if (!isThere(argument)) return [];
    const text = joined(argument.value.filter(isThere));
    return [{ text: isGuess && argument.isQuoted ? configurations.unknown() : text, isQuoted: argument.isQuoted }];
  });
  configurations.restore(saved);
  return words;
}

/** Runs something once for each way that the arguments can come out, under the guard that it is also given. */
export function inEachCase(
  configurations: Configurations,
  args: readonly Argument[],
  run: (words: Word[], guard: Guard) => void,
): void {
  const guards = args.flatMap(({ guard, value }) => [guard, ...value.map((element) => element.guard)]);
  let splits = 0;
  const visit = (taken: Guard): void => {
    configurations.meter.spend(guards.length / 10);
    const open = guards.find((guard) => !isDecided(configurations.truthOf(guard)));
    if (!open || splits++ >= MOST_SPLITS) return run(likeliestWords(configurations, args), taken);
    const likelier = configurations.truthOf(open) === "optional" ? not(open) : open;
    for (const guard of [likelier, not(likelier)]) configurations.under(guard, () => visit(and(taken, guard)));
  };
  visit(ALWAYS);
}

/** The whole texts that a value can have. */
export function casesOf(configurations: Configurations, value: Value): Element[] {
  const [first] = value;
  if (first && value.length === 1 && configurations.truthOf(first.guard) === "always") return [elementOf(first.text)];
  const cases: Element[] = [];
  inEachCase(configurations, [quoted(value)], ([word], guard) => cases.push(elementOf(word?.text ?? "", guard)));
  return cases;
}

/** Where a variable with this value counts as true. */
export function whereTrue(configurations: Configurations, value: Value): Guard {
  return value.reduce((found, { text, guard }) => {
    if (isFalseConstant(text)) return found;
    const isAllUnknown = isUnknown(text.charAt(0)) && isUnknown(text.slice(-1));
    return or(found, isAllUnknown ? and(guard, configurations.perhaps(text)) : guard);
  }, NEVER);
}

/** Parts the entries that can come first from the rest. `where` is where there is any. */
export function shifted<Entry extends { guard: Guard }>(
  configurations: Configurations,
  entries: readonly Entry[],
): { firsts: Entry[]; rest: Entry[]; where: Guard } {
  const firsts: Entry[] = [];
  const rest: Entry[] = [];
  let where = NEVER;
  for (const entry of entries) {
    if (where === ALWAYS) {
      rest.push(entry);
      continue;
    }
    const [asFirst, asLater] = [and(entry.guard, not(where)), and(entry.guard, where)];
    if (configurations.isPossible(asFirst)) firsts.push({ ...entry, guard: asFirst });
    if (configurations.isPossible(asLater)) rest.push({ ...entry, guard: asLater });
    where = or(where, entry.guard);
    if (!configurations.isPossible(not(where))) where = ALWAYS;
  }
  return { firsts, rest, where };
}

/** The values of the first few arguments. Counting would not do, since each alternative is an argument of its own. */
export function leading(
  configurations: Configurations,
  args: Argument[],
  count: number,
): { values: Value[]; rest: Argument[] } {
  let rest = args;
  const values = Array.from({ length: count }, () => {
    const next = shifted(configurations, rest);
    rest = next.rest;
    return flattened(next.firsts);
  });
  return { values, rest };
}

/** Keeps the surest alternatives, and an unknown one for the others. */
function fewest(configurations: Configurations, alternatives: Value): Value {
  if (alternatives.length <= MOST_ALTERNATIVES) return alternatives;
  const rankOf = ({ guard }: Element): number => PRESENCES.findIndex((each) => each === configurations.truthOf(guard));
  const sorted = alternatives.toSorted((left, right) => rankOf(left) - rankOf(right));
  const others = new Guard(configurations.truthOf(whereAny(sorted.slice(MOST_ALTERNATIVES))));
  return [...sorted.slice(0, MOST_ALTERNATIVES), elementOf(configurations.unknown(), others)];
}

/** One text after another: the last element of the left runs into the first of the right. */
export function concatenated(configurations: Configurations, left: Value, right: Value): Value {
  const [head, tail] = [left.at(-1), right[0]];
  if (!head || !tail) return head ? left : right;
  const isSure = ({ guard }: Element): boolean => configurations.truthOf(guard) === "always";
  configurations.meter.spend((left.length + right.length) / 4);
  if (isSure(tail) && tail.text === "") return [...left, ...right.slice(1)];
  if (isSure(head) && head.text === "") return [...left.slice(0, -1), ...right];
  if (isSure(head) && isSure(tail)) {
    configurations.meter.checkLength(head.text.length + tail.text.length);
    const text = head.text + tail.text;
    return [...left.slice(0, -1), { text, guard: ALWAYS, isGlued: head.isGlued }, ...right.slice(1)];
  }
  // Flags that are each added under a condition would otherwise double the alternatives every time.
  if (isSure(tail) && tail.text.startsWith(" ")) return [...left, { ...tail, isGlued: true }, ...right.slice(1)];
  const before = shifted(configurations, left.toReversed());
  const after = shifted(configurations, right);
  const endsOf = ({ firsts, where }: typeof before): Value =>
    fewest(configurations, where === ALWAYS ? firsts : [...firsts, ...valueOf("", not(where))]);
  const starts = endsOf(after);
  const seams = endsOf(before).flatMap((end) =>
    starts.map((start) => ({ text: end.text + start.text, guard: and(end.guard, start.guard), isGlued: end.isGlued })),
  );
  const possible = configurations.live(seams).filter(({ guard }) => configurations.isPossible(guard));
  return [...before.rest.toReversed(), ...fewest(configurations, possible), ...after.rest];
}
