import { type Directive, parseDirective } from "./directive.js";
import { Lexer } from "./lexer.js";
import { wordsIn } from "./token.js";
import { forgetWordsIfMany, wordOf } from "./words.js";

/** What can be known of a file before its macros are. */
export interface Scan {
  directives: Directive[];
  /** Every distinct word in the code and in `#if` tests. */
  words: string[];
  isObjectiveC: boolean;
}

const OBJECTIVE_C_MARKERS = new Set(["interface", "implementation", "protocol"]);

export function scan(text: string): Scan {
  forgetWordsIfMany();
  const directives: Directive[] = [];
  const words = new Set<string>();
  let isObjectiveC = false;
  const lexer = new Lexer(text, { punctuation: false });
  for (let kind; (kind = lexer.next());) {
    if (kind === "word") {
      words.add(lexer.word.text);
      if (text[lexer.start - 1] === "@" && OBJECTIVE_C_MARKERS.has(lexer.word.text)) isObjectiveC = true;
    } else if (kind === "directive" && lexer.directive) {
      const directive = parseDirective(lexer.directive);
      directives.push(directive);
      if ("test" in directive) for (const word of wordsIn(directive.test)) words.add(wordOf(word).text);
    }
  }
  return { directives, words: [...words], isObjectiveC };
}
