import { groupsOfWholeArms } from "./arms.js";
import { DirectiveState } from "./conditionals.js";
import { type Directive, type Macro, parseDirective } from "./directive.js";
import { Expander } from "./expander.js";
import { KEYWORDS } from "./keywords.js";
import { tokenize } from "./lexer.js";
import type { Omissions } from "./omissions.js";
import { LineIndex } from "./positions.js";
import { TokenList } from "./token-list.js";
import type { TokenPool } from "./token-pool.js";
import type { Token } from "./token.js";
import { looksLikeMacro } from "./words.js";

/**
 * Keywords are never replaced: `#define private public` and `#define constexpr const` are tricks for one build.
 * The same goes for a lower-case name that only another platform redefines.
 */
function expandable(macro: Macro | undefined): Macro | undefined {
  if (!macro || KEYWORDS.has(macro.name)) return undefined;
  return macro.dormant && !looksLikeMacro(macro.name) ? undefined : macro;
}

/** A file's tokens with conditionals resolved and macros expanded. `macros` are those from outside the file. */
export function preprocess(text: string, macros: readonly Macro[], omissions: Omissions, pool?: TokenPool): Token[] {
  const tokens = tokenize(text, { pool });
  const directives = new Map<Token, Directive>();
  for (let index = 0, token; (token = tokens[index]); index++)
    if (token.kind === "directive") directives.set(token, parseDirective(token));
  const ordered = [...directives.values()];
  const wholeGroups = ordered.some(({ kind }) => kind === "if") ? groupsOfWholeArms(tokens, directives) : new Set();
  const outside = new Map(macros.map((macro) => [macro.name, macro]));
  const state = new DirectiveState((name) => outside.get(name));
  let lines: LineIndex | undefined;
  const lineAt = (offset: number): number => (lines ??= new LineIndex(text)).positionOf(offset).line;
  const names = [...outside.keys(), ...ordered.flatMap((each) => (each.kind === "define" ? each.macro.name : []))];
  const expander = new Expander((name) => expandable(state.lookup(name)), { names, lineAt });

  const output = pool?.newList() ?? new TokenList();
  // The tokens that wait to be expanded move to the front of their array.
  let waiting = 0;
  let directivesSeen = 0;
  const groups: { readsEveryArm: boolean; wasSkipping: boolean; armTaken: boolean }[] = [];
  let skipping = false;

  let { condition, dead } = state;
  for (let index = 0, token; (token = tokens[index]); index++) {
    if (token.kind !== "directive") {
      token.condition = condition;
      if (dead) continue;
      if (skipping) omissions.skipWord(token);
      else tokens[waiting++] = token;
      continue;
    }
    const directive = ordered[directivesSeen++];
    if (!directive) continue;
    if (directive.kind === "define" || directive.kind === "undef") {
      expander.expand(tokens.slice(0, waiting), output);
      waiting = 0;
    }
    const outerIsDefault = state.isDefault;
    state.apply(directive, ordered[directivesSeen]);
    ({ condition, dead } = state);
    if (directive.kind === "if") {
      // Inside an arm that the default build skips, no nested arm is the default, so the first one serves.
      groups.push({ readsEveryArm: wholeGroups.has(directive), wasSkipping: skipping, armTaken: outerIsDefault });
    }
    const group = groups.at(-1);
    if (group && directive.kind === "endif") {
      skipping = group.wasSkipping;
      groups.pop();
    } else if (group && ["if", "elif", "else"].includes(directive.kind) && !state.dead) {
      skipping = group.wasSkipping || !(group.readsEveryArm || state.isDefault || !group.armTaken);
      group.armTaken = true;
    }
  }
  tokens.length = waiting;
  expander.expand(tokens, output);
  if (expander.abandoned.length > 0) omissions.partlyParsed = true;
  return output.slice();
}
