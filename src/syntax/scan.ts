import { type Directive, parseDirective } from "./directive.js";
import { Lexer } from "./lexer.js";
import { wordsIn } from "./token.js";
import { wordOf } from "./words.js";

/** What can be known of a file before its macros are. */
export interface Scan {
  directives: Directive[];
  /** Every distinct word in the code and in `#if` tests. */
  words: string[];
  isObjectiveC: boolean;
}

const OBJECTIVE_C_MARKERS = new Set(["interface", "implementation", "protocol"]);

export function scan(text: string): Scan {
  const directives: Directive[] = [];
  const words = new Set<string>();
  let isObjectiveC = false;
  const lexer = new Lexer(text);
  const hasMarkers = text.includes("@");
  for (let kind; (kind = lexer.next());) {
    if (kind === "word") {
      const word = text.slice(lexer.start, lexer.end);
      words.add(word);
      if (hasMarkers && OBJECTIVE_C_MARKERS.has(word) && text[lexer.start - 1] === "@") isObjectiveC = true;
    } else if (kind === "directive" && lexer.directive) {
      const directive = parseDirective(lexer.directive);
      directives.push(directive);
      if ("test" in directive) for (const word of wordsIn(directive.test)) words.add(word);
    }
  }
  return { directives, words: Array.from(words, (word) => wordOf(word).text), isObjectiveC };
}
