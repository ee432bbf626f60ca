import type { BuildReading } from "./reading.js";
import { both, type BuildLine, either, type Item, type Presence } from "./target.js";

/** In which configurations a condition holds. */
export type Truth = Presence | "never";

const OPPOSITES = {
  always: "never",
  default: "optional",
  perhaps: "perhaps",
  optional: "default",
  never: "always",
} as const;

export const not = (truth: Truth): Truth => OPPOSITES[truth];

export const and = (left: Truth, right: Truth): Truth =>
  left === "never" || right === "never" ? "never" : both(left, right);

export function or(left: Truth, right: Truth): Truth {
  if (left === "never") return right;
  return right === "never" ? left : either(left, right);
}

/** Stands in a word for text that only running the build would give. Autoconf spells it so too. */
export const unknownText = (name = "?"): string => `@${name}@`;

export const isKnown = (word: string): boolean => !/@[\w?]+@/.test(word);

export const certain = (value: string): Item => ({ value, presence: "always" });

/** What is left of a list in the configurations where a condition holds. */
export function where<Entry extends Item>(truth: Truth, items: readonly Entry[]): Entry[] {
  return truth === "never" ? [] : items.map((item) => ({ ...item, presence: both(truth, item.presence) }));
}

/** The value that the default configuration most likely has. Of equals it is the last. */
export const surestOf = (items: readonly Item[]): Item | undefined =>
  items.reduce<Item | undefined>(
    (best, item) => (best && either(best.presence, item.presence) !== item.presence ? best : item),
    undefined,
  );

/** Charges for a list that was made, and bounds its size. */
export function counted<Entry extends Item>(items: Entry[], reading: BuildReading, at: BuildLine): Entry[] {
  const length = items.reduce((sum, { value }) => sum + value.length + 1, 0);
  reading.check("textLength", length, at);
  reading.spend(1 + items.length / 2 + length / 100, at);
  return items;
}

/** The words that the parts of one word come to, where a part may have another value in each configuration. */
export function combined(parts: readonly Item[][], reading: BuildReading, at: BuildLine): Item[] {
  if (parts.length === 1) return counted(parts[0] as Item[], reading, at);
  let words = [certain("")];
  for (const part of parts) {
    const isEmpty = not(surestOf(part)?.presence ?? "never");
    // Two values are most likely the arms of one condition, which leave no configuration without a value.
    const choices = part.length < 2 ? [...part, ...where(isEmpty, [certain("")])] : part;
    reading.check("textLength", words.length * choices.length, at);
    const longer = words.flatMap((word) =>
      choices.map(({ value, presence }) => ({ value: word.value + value, presence: both(word.presence, presence) })),
    );
    words = counted(longer, reading, at);
  }
  return words.filter(({ value }) => value !== "");
}
