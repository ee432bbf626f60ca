/** One spelling of a name, keyword or punctuator. Its tokens share it, so that no pass classifies a text twice. */
export interface Word {
  readonly text: string;
  /** 1 for an opening bracket, and -1 for a closing one. */
  readonly nesting: number;
  readonly isCapitals: boolean;
  /** Each of these is for one pass to fill in. */
  maySimplify: boolean | undefined;
  shownAs: number | undefined;
}

/** A server reads code without end. Words are never compared by identity, so all can be forgotten at any time. */
const MOST_WORDS = 500_000;
const words = new Map<string, Word>();

/** By convention only macros are written in capitals. */
export function looksLikeMacro(name: string): boolean {
  return /^_*[A-Z][A-Z0-9_]+$/.test(name);
}

export const isOpener = (text: string): boolean => text === "(" || text === "{" || text === "[";
export const isCloser = (text: string): boolean => text === ")" || text === "}" || text === "]";

/** A text that has been a property's key compares by address, and no longer keeps alive the file that it was cut from. */
export function internalized(text: string): string {
  const holder = Object.create(null) as Record<string, boolean>;
  holder[text] = true;
  return Object.keys(holder)[0] ?? text;
}

export function wordOf(text: string): Word {
  let word = words.get(text);
  if (word === undefined) {
    if (words.size > MOST_WORDS) words.clear();
    word = {
      text: internalized(text),
      nesting: isOpener(text) ? 1 : isCloser(text) ? -1 : 0,
      isCapitals: looksLikeMacro(text),
      maySimplify: undefined,
      shownAs: undefined,
    };
    words.set(word.text, word);
  }
  return word;
}
