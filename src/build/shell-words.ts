import { split } from "shlex";

/** Its repeats are bounded, so that a quote which never closes costs little. */
const WORD = /(?:[^\s"'\\]|\\.|"(?:[^"\\]|\\.){0,4096}"|'[^']{0,4096}'|\S){1,4096}/gs;

/** The words of a command line, with their quotes. A stray quote is an ordinary character. */
export const quotedWordsOf = (line: string): string[] => line.match(WORD) ?? [];

/** One word as a shell passes it on. */
export function unquoted(word: string): string {
  // The library takes quadratic time over a word with many quotes.
  if (word.length > 4096 || !/["'\\]/.test(word)) return word;
  try {
    return split(word).join(" ");
  } catch {
    return word;
  }
}
