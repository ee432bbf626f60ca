import { argumentsBetween, parametersBetween, rowsBetween } from "./lists.js";
import { LIMITS } from "./limits.js";
import { type Omissions, UNREAD_STATEMENT } from "./omissions.js";
import type { Context, Outline, TokenRange } from "./outline.js";
import { respellingsOf } from "./respell.js";
import { type Setting, shapeOf } from "./shapes.js";
import { makeToken, placedAt, standIn, type Token } from "./token.js";
import { type BodyParser, type SyntaxNode, type Shell, leafOf, Filling } from "./filling.js";

/** Lists nested deeper than this are parsed together with the one around them. */
const DEEPEST_LIST = 12;
/** So is one with a deeper item, which then counts towards the limit. */
const DEEPEST_ITEM = 12;

const SEMICOLON = makeToken("punctuation", ";", 0, 0);
const STAND_INS = { arguments: makeToken("number", "0", 0, 0), parameters: makeToken("word", "int", 0, 0) };

/**
 * Parses a file's declarations and statements one at a time, each without the bodies inside it. So an error costs
 * only the smallest unit that holds it.
 */
export class TreeBuilder implements BodyParser {
  private splitsLists = true;

  constructor(
    private readonly outline: Outline,
    private readonly omissions: Omissions,
  ) {}

  /** Appends the nodes of one unit. */
  parseUnit(range: TokenRange, context: Context, nodes: SyntaxNode[], depth = 0): void {
    const split = this.splitsLists ? this.shellOf(range, context, 0) : undefined;
    if (split?.lists && this.build(split, context, nodes, depth)) return;
    const shell = split && !split.lists ? split : this.shellOf(range, context, DEEPEST_LIST);
    if (this.build(shell, context, nodes, depth)) return;
    for (const tokens of respellingsOf(shell.tokens))
      if (this.build({ ...shell, tokens }, context, nodes, depth)) return;

    const tokens = this.outline.tokens.slice(range.from, range.to);
    const [first, last] = [tokens[0], tokens.at(-1)];
    this.omissions.partlyParsed = true;
    if (context !== "block" || !first || !last) return this.omissions.skipDeclaration(tokens);
    for (const token of tokens) this.omissions.skipWord(token);
    const marker = [standIn("word", UNREAD_STATEMENT, first), standIn("punctuation", ";", last)];
    this.build({ tokens: marker, bodies: undefined, lists: undefined }, context, nodes, 0);
  }

  /** `level` is the number of lists around it. */
  private shellOf({ from, to }: TokenRange, setting: Setting, level: number): Shell {
    const { outline } = this;
    const tokens: Token[] = [];
    const shell: Shell = { tokens, bodies: undefined, lists: undefined };
    const items = setting === "block" || setting === "arguments" ? "arguments" : "parameters";
    const isItem = level > 0 && level < DEEPEST_LIST;
    let inExpression = isItem;
    let mayBeType = false;
    for (let index = from, token; index < to && (token = outline.tokens[index]); index++) {
      tokens.push(token);
      const { text, nesting } = token.word;
      if (text === "=" || text === "return") inExpression = true;
      else if (text === ";" || text === "," || text === "{" || text === "else") inExpression = isItem;
      else if (text === "<" || text === "using" || text === "sizeof") mayBeType = true;
      const close = nesting > 0 ? outline.closerOf(index, to) : to;
      if (close === to) continue;
      if (outline.holdsBody(index)) {
        (shell.bodies ??= new Map()).set(token, { from: index + 1, to: close });
        tokens.push(placedAt(SEMICOLON, token));
        index = close - 1;
      } else if (text !== "[" && level < DEEPEST_LIST) {
        const inside = text === "{" ? "arguments" : items;
        const ranges =
          text === "{"
            ? rowsBetween(outline, index, close, isItem && index === from)
            : inside === "arguments"
              ? argumentsBetween(outline, index, close, inExpression && !mayBeType)
              : parametersBetween(outline, index, close);
        const nodes = ranges && this.parseItems(token, ranges, inside, level);
        // The lists inside one that failed have been tried. To try them again at every level would take for ever.
        if (ranges && !nodes) level = DEEPEST_LIST;
        if (!nodes) continue;
        (shell.lists ??= []).push({ index: tokens.push(STAND_INS[inside]) - 1, nodes });
        index = close - 1;
      }
    }
    return shell;
  }

  private parseItems(opener: Token, ranges: TokenRange[], setting: Setting, level: number): SyntaxNode[] | undefined {
    const nodes = [leafOf(opener.text, opener)];
    for (let index = 0, range; (range = ranges[index]); index++) {
      const comma = index > 0 ? this.outline.tokens[range.from - 1] : undefined;
      if (comma) nodes.push(leafOf(",", comma));

      if (!this.build(this.shellOf(range, setting, level + 1), setting, nodes, LIMITS.treeDepth - DEEPEST_ITEM))
        return undefined;
    }
    return nodes.length === ranges.length * 2 ? nodes : undefined;
  }

  private build(shell: Shell, setting: Setting, nodes: SyntaxNode[], depth: number): boolean {
    const shape = shapeOf(shell.tokens, setting);
    if (!shape || depth + shape.depth > LIMITS.treeDepth) return false;
    const before = nodes.length;
    if (new Filling(shape, shell, this, depth).fill(nodes)) return true;
    nodes.length = before;
    // Its bodies will be parsed again, which must not happen at every level of them.
    if (shell.lists && shell.bodies) this.splitsLists = false;
    return false;
  }

  parseBody({ from, to }: TokenRange, context: Context, nodes: SyntaxNode[], depth: number): void {
    while (from < to) {
      const end = this.outline.endOfUnit(from, to);
      // A level of blocks takes several times the stack that a level of one tree does.
      this.parseUnit({ from, to: end }, context, nodes, depth + 1);
      from = end;
    }
  }
}
