import { looksLikeMacro } from "./conventions.js";
import type { Directive } from "./directive.js";
import type { Token } from "./token.js";

interface OpenGroup {
  opening: Directive;
  depth: number;
  /** The least depth of brackets that the current arm has reached. */
  leastDepth: number;
  /** The last token before the group, which every arm follows. */
  before: Token | undefined;
  armIsEmpty: boolean;
  standsAlone: boolean;
}

const BOUNDARIES = new Set([";", "{", "}", ":"]);
const CONTINUATIONS = new Set(["else", "catch", "{"]);

/**
 * The `#if` groups whose arms can all be read one after another, because each holds whole declarations or
 * statements. Of any other group only one arm makes sense at a time.
 */
export function groupsOfWholeArms(tokens: readonly Token[], directives: readonly Directive[]): Set<Directive> {
  const whole = new Set<Directive>();
  const open: OpenGroup[] = [];
  let depth = 0;
  let last: Token | undefined;
  let lineOpener: Token | undefined;
  // A line that is one macro invocation needs no semicolon.
  const atBoundary = (): boolean =>
    !last ||
    BOUNDARIES.has(last.text) ||
    (looksLikeMacro(lineOpener?.text ?? "") && (last === lineOpener || last.text === ")"));

  let group: OpenGroup | undefined;
  for (let index = 0, seen = 0, token; (token = tokens[index]); index++) {
    const directive = token.kind === "directive" ? directives[seen++] : undefined;
    if (!directive) {
      depth += token.word.nesting;
      if (group) {
        if (group.armIsEmpty && CONTINUATIONS.has(token.text)) group.standsAlone = false;
        group.armIsEmpty = false;
        if (depth < group.leastDepth) group.leastDepth = depth;
      }
      if (token.startsLine) lineOpener = token;
      last = token;
    } else if (directive.kind === "if") {
      const standsAlone = atBoundary();
      group = { opening: directive, depth, leastDepth: depth, before: last, armIsEmpty: true, standsAlone };
      open.push(group);
    } else if (group && ["elif", "else", "endif"].includes(directive.kind)) {
      const balanced = depth === group.depth && group.leastDepth === depth;
      if (!balanced || (last !== group.before && !atBoundary())) group.standsAlone = false;
      if (directive.kind === "endif") {
        open.pop();
        if (group.standsAlone) whole.add(group.opening);
        group = open.at(-1);
      } else {
        [depth, last, group.armIsEmpty] = [group.depth, group.before, true];
      }
    }
  }
  return whole;
}
