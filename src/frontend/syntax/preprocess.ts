import { groupsOfWholeArms } from "./arms.js";
import { DirectiveState, negated } from "./conditionals.js";
import { looksLikeMacro } from "./conventions.js";
import { type Directive, type Macro, parseDirective } from "./directive.js";
import { Expander } from "./expander.js";
import { KEYWORDS } from "./keywords.js";
import { tokenize } from "./lexer.js";
import type { Omissions } from "./omissions.js";
import { LineIndex } from "./positions.js";
import { standIn, type Token } from "./token.js";

/**
 * Keywords are never replaced: `#define private public` and `#define constexpr const` are tricks for one build.
 * What only another platform defines holds in that platform's arms, and elsewhere only if it is spelled like a macro.
 */
function expandable(macro: Macro | undefined, at: Token | undefined): Macro | undefined {
  if (!macro || KEYWORDS.has(macro.name)) return undefined;
  const tests = at?.condition?.tests ?? [];
  if (!macro.dormant || (macro.dormant.length > 0 && macro.dormant.every((test) => tests.includes(test)))) return macro;
  return looksLikeMacro(macro.name) && !macro.dormant.some((test) => tests.includes(negated(test))) ? macro : undefined;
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
  let positions: LineIndex | undefined;
  const lineAt = (offset: number): number => (positions ??= new LineIndex(text)).positionOf(offset).line;
  const expander = new Expander((name, at) => expandable(state.lookup(name), at), lineAt);

  const output: Token[] = [];
  let waiting: Token[] = [];
  const takeCodeAfter = (line: number): void => {
    if (state.dead) return;
    for (const token of tokens.slice((lines[line]?.index ?? -1) + 1, lines[line + 1]?.index)) {
      token.condition = state.condition;
      if (arms.isSkipping) omissions.skipWord(token);
      else waiting.push(token);
    }
  };
  takeCodeAfter(-1);
  lines.forEach(({ directive }, line) => {
    if (directive.kind === "define" || directive.kind === "undef") {
      expander.expand(waiting, output);
      waiting = [];
    }
    // A value that comes from another file is unknown.
    const before = directive.kind === "include" && !state.dead ? waiting.at(-1) : undefined;
    if (before && /^(=|<<|\()$/.test(before.text)) waiting.push(standIn("word", "", before));
    arms.apply(directive, lines[line + 1]?.directive);
    takeCodeAfter(line);
  });
  expander.expand(waiting, output);
  for (const name of expander.abandoned) omissions.failures.push([name]);
  if (state.isCutShort) omissions.failures.push([]);
  return output;
}
