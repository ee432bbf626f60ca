import { looksLikeMacro } from "./conventions.js";

/** One spelling of a name, keyword or punctuator. Its tokens share it, so that no pass classifies a text twice. */
export interface Word {
  readonly text: string;
  /** 1 for an opening bracket, and -1 for a closing one. */
  readonly nesting: number;
  readonly isCapitals: boolean;
  /** Filled in by `showing.ts`, when it first meets the word. */
  shownAs: number | undefined;
}

const KEPT_WORDS = 500_000;
const words = new Map<string, Word>();

export const isOpener = (text: string): boolean => text === "(" || text === "{" || text === "[";
export const isCloser = (text: string): boolean => text === ")" || text === "}" || text === "]";

/** A copy, since in V8 a slice of 13 characters or more keeps alive the whole text that it was cut from. */
export const detached = (slice: string): string => (slice.length < 13 ? slice : ` ${slice}`.slice(1));

/** V8's one shared copy of a text, which it makes for a property's key. It is detached, and compares by address. */
export function internalized(text: string): string {
  const holder = Object.create(null) as Record<string, boolean>;
  holder[text] = true;
  return Object.keys(holder)[0] ?? text;
}

export function wordOf(text: string): Word {
  let word = words.get(text);
  if (word === undefined) {
    word = {
      text: internalized(text),
      nesting: isOpener(text) ? 1 : isCloser(text) ? -1 : 0,
      isCapitals: looksLikeMacro(text),
      shownAs: undefined,
    };
    words.set(word.text, word);
  }
  return word;
}

/** A server reads code without end. To be called between files, so that within one each text has one word. */
export function forgetWordsIfMany(): void {
  if (words.size >= KEPT_WORDS) words.clear();
}
