import { groupsOfWholeArms } from "./arms.js";
import { DirectiveState } from "./conditionals.js";
import { type Directive, type Macro, parseDirective } from "./directive.js";
import { Expander } from "./expander.js";
import { KEYWORDS } from "./keywords.js";
import { tokenize } from "./lexer.js";
import type { Omissions } from "./omissions.js";
import type { TokenRange } from "./outline.js";
import { LineIndex } from "./positions.js";
import type { Condition, Token } from "./token.js";
import { looksLikeMacro } from "./conventions.js";

/**
 * Keywords are never replaced: `#define private public` and `#define constexpr const` are tricks for one build.
 * The same goes for a lower-case name that only another platform redefines.
 */
function expandable(macro: Macro | undefined): Macro | undefined {
  if (!macro || KEYWORDS.has(macro.name)) return undefined;
  return macro.dormant && !looksLikeMacro(macro.name) ? undefined : macro;
}

/** A directive, with the index of its token. */
interface Line {
  directive: Directive;
  index: number;
}

function linesIn(tokens: readonly Token[], indexes: readonly number[]): Line[] {
  return indexes.flatMap((index) => (tokens[index] ? { directive: parseDirective(tokens[index]), index } : []));
}

/** Follows the `#if` groups of a file, and knows whether the code at hand is in an arm that cannot be read. */
class ArmChooser {
  isSkipping = false;
  private readonly groups: { readsEveryArm: boolean; wasSkipping: boolean; armTaken: boolean }[] = [];

  constructor(
    private readonly state: DirectiveState,
    private readonly wholeGroups: ReadonlySet<Directive>,
  ) {}

  apply(directive: Directive, next: Directive | undefined): void {
    const { state, groups } = this;
    const { kind } = directive;
    // Inside an arm that the default build skips, no nested arm is the default, so the first one serves.
    if (kind === "if")
      groups.push({
        readsEveryArm: this.wholeGroups.has(directive),
        wasSkipping: this.isSkipping,
        armTaken: state.isDefault,
      });
    state.apply(directive, next);
    const group = groups.at(-1);
    if (group && kind === "endif") {
      this.isSkipping = group.wasSkipping;
      groups.pop();
    } else if (group && (kind === "if" || kind === "elif" || kind === "else") && !state.dead) {
      this.isSkipping = group.wasSkipping || !(group.readsEveryArm || state.isDefault || !group.armTaken);
      group.armTaken = true;
    }
  }
}

/** Moves some tokens down to `place`, and gives the index after them. */
function moveDown(tokens: Token[], { from, to }: TokenRange, place: number, condition: Condition | undefined): number {
  for (let index = from, token; index < to && (token = tokens[index]); index++) {
    if (condition) token.condition = condition;
    tokens[place++] = token;
  }
  return place;
}

function expanderFor(text: string, macros: readonly Macro[], lines: Line[], state: DirectiveState): Expander {
  let index: LineIndex | undefined;
  const lineAt = (offset: number): number => (index ??= new LineIndex(text)).positionOf(offset).line;
  const own = lines.flatMap(({ directive }) => (directive.kind === "define" ? directive.macro : []));
  const names = [...macros, ...own].map(({ name }) => name);
  return new Expander((name) => expandable(state.lookup(name)), { names, lineAt });
}

/** A file's tokens with conditionals resolved and macros expanded. `macros` are those from outside the file. */
export function preprocess(text: string, macros: readonly Macro[], omissions: Omissions): Token[] {
  const indexes: number[] = [];
  const tokens = tokenize(text, { onDirective: (index) => indexes.push(index) });
  const lines = linesIn(tokens, indexes);
  const outside = new Map(macros.map((macro) => [macro.name, macro]));
  const state = new DirectiveState((name) => outside.get(name));
  const arms = new ArmChooser(
    state,
    groupsOfWholeArms(
      tokens,
      lines.map(({ directive }) => directive),
    ),
  );
  const expander = expanderFor(text, macros, lines, state);

  const output: Token[] = [];
  // The tokens that wait to be expanded move to the front of their array.
  let waiting = 0;
  const takeCodeAfter = (line: number): void => {
    const range = { from: (lines[line]?.index ?? -1) + 1, to: lines[line + 1]?.index ?? tokens.length };
    if (state.dead) return;
    if (!arms.isSkipping) waiting = moveDown(tokens, range, waiting, state.condition);
    else for (const token of tokens.slice(range.from, range.to)) omissions.skipWord(token);
  };
  takeCodeAfter(-1);
  lines.forEach(({ directive }, line) => {
    if (directive.kind === "define" || directive.kind === "undef") {
      expander.expand(tokens.slice(0, waiting), output);
      waiting = 0;
    }
    arms.apply(directive, lines[line + 1]?.directive);
    takeCodeAfter(line);
  });
  tokens.length = waiting;
  expander.expand(tokens, output);
  for (const name of expander.abandoned) omissions.failures.push([name]);
  return output;
}
