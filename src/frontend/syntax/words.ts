import { looksLikeMacro } from "./conventions.js";

/** One spelling of a name, keyword or punctuator. Its tokens share it, so that no pass classifies a text twice. */
export interface Word {
  readonly text: string;
  /** 1 for an opening bracket, and -1 for a closing one. */
  readonly nesting: number;
  readonly isCapitals: boolean;
  /** Each of these is for one pass to fill in. */
  lastScan: number;
  maySimplify: boolean | undefined;
  shownAs: number | undefined;
}

const MOST_WORDS = 500_000;
const words = new Map<string, Word>();

export const isOpener = (text: string): boolean => text === "(" || text === "{" || text === "[";
export const isCloser = (text: string): boolean => text === ")" || text === "}" || text === "]";

/** A copy. All but a short slice keeps alive the whole text that it was cut from. */
export const detached = (slice: string): string => (slice.length < 13 ? slice : ` ${slice}`.slice(1));

/** A text that has been a property's key compares by address, and is detached too. */
export function internalized(text: string): string {
  const holder = Object.create(null) as Record<string, boolean>;
  holder[text] = true;
  return Object.keys(holder)[0] ?? text;
}

/** The latest word for each hash. Most are found here, with no text cut out and no large table to search. */
const recent = new Array<Word>(2 ** 15).fill(wordOf(""));

/** `hash` is any function of that stretch of text. */
export function wordAt(text: string, start: number, end: number, hash: number): Word {
  const slot = hash & (recent.length - 1);
  const guess = recent[slot];
  if (guess?.text.length === end - start) {
    const known = guess.text;
    let at = start;
    while (at < end && text.charCodeAt(at) === known.charCodeAt(at - start)) at++;
    if (at === end) return guess;
  }
  return (recent[slot] = wordOf(text.slice(start, end)));
}

export function wordOf(text: string): Word {
  let word = words.get(text);
  if (word === undefined) {
    word = {
      text: internalized(text),
      nesting: isOpener(text) ? 1 : isCloser(text) ? -1 : 0,
      isCapitals: looksLikeMacro(text),
      lastScan: 0,
      maySimplify: undefined,
      shownAs: undefined,
    };
    words.set(word.text, word);
  }
  return word;
}

/** A server reads code without end. To be called between files, so that within one each text has one word. */
export function forgetWordsIfMany(): void {
  if (words.size < MOST_WORDS) return;
  words.clear();
  recent.fill(wordOf(""));
}
