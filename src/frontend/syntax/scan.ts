import { type Directive, parseDirective } from "./directive.js";
import { Lexer } from "./lexer.js";
import { wordsIn } from "./token.js";
import { forgetWordsIfMany, type Word, wordOf } from "./words.js";

/** What can be known of a file before its macros are. */
export interface Scan {
  directives: Directive[];
  /** Every distinct word in the code and in `#if` tests. */
  words: string[];
  isObjectiveC: boolean;
}

const OBJECTIVE_C_MARKERS = new Set(["interface", "implementation", "protocol"]);

let scans = 0;

export function scan(text: string): Scan {
  forgetWordsIfMany();
  const directives: Directive[] = [];
  const words: string[] = [];
  const id = ++scans;
  const add = (word: Word): void => {
    word.lastScan = id;
    words.push(word.text);
  };
  let isObjectiveC = false;
  const lexer = new Lexer(text, { punctuation: false });
  const hasMarkers = text.includes("@");
  for (let kind; (kind = lexer.next());) {
    if (kind === "word") {
      const { word } = lexer;
      if (word.lastScan !== id) add(word);
      if (hasMarkers && OBJECTIVE_C_MARKERS.has(word.text) && text[lexer.start - 1] === "@") isObjectiveC = true;
    } else if (kind === "directive" && lexer.directive) {
      const directive = parseDirective(lexer.directive);
      directives.push(directive);
      if ("test" in directive)
        for (const word of wordsIn(directive.test).map(wordOf)) if (word.lastScan !== id) add(word);
    }
  }
  return { directives, words: words.slice(), isObjectiveC };
}
