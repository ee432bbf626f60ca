import { closest } from "fastest-levenshtein";

const LONGEST_NAME = 64;

/** The valid spelling with the fewest edits from `word`, whatever its case. */
export function nearestSpelling(word: string, valid: readonly string[]): string {
  return closest(word.slice(0, LONGEST_NAME).toLowerCase(), valid);
}
