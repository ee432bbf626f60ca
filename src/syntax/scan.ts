import { type Directive, parseDirective } from "./directive.js";
import { tokenize } from "./lexer.js";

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
  let previous = "";
  for (const token of tokenize(text)) {
    if (token.kind === "word") {
      words.add(token.text);
      if (previous === "@" && OBJECTIVE_C_MARKERS.has(token.text)) isObjectiveC = true;
    } else if (token.kind === "directive") {
      const directive = parseDirective(token);
      directives.push(directive);
      if ("test" in directive) for (const word of directive.test.match(/[A-Za-z_]\w*/g) ?? []) words.add(word);
    }
    previous = token.text;
  }
  return { directives, words: [...words], isObjectiveC };
}
