import { type Directive, parseDirective } from "./directive.js";
import { visitTokens } from "./lexer.js";
import { wordsIn } from "./token.js";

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
  visitTokens(text, (kind, start, end, _, line) => {
    if (kind === "word") {
      const word = text.slice(start, end);
      words.add(word);
      if (start > 0 && text[start - 1] === "@" && OBJECTIVE_C_MARKERS.has(word)) isObjectiveC = true;
    } else if (line) {
      const directive = parseDirective(line);
      directives.push(directive);
      if ("test" in directive) for (const word of wordsIn(directive.test)) words.add(word);
    }
  });
  return { directives, words: [...words], isObjectiveC };
}
