import { wordSet } from "../../frontend/syntax/keywords.js";

/** `kMaxIOSize` gives k, max, io and size. */
const splitName = (name: string): string[] =>
  name.split(/[^A-Za-z]+|(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])/).map((word) => word.toLowerCase());

/** A test for names that hold one of some words. Only whole words count: `append` does not hold `end`. */
export function hasAnyOf(list: string): (name: string) => boolean {
  const words = wordSet(list);
  return (name) => splitName(name).some((word) => words.has(word));
}
