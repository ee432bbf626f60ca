import { only } from "../../core/collections.js";
import { ControlReader, type StatementParser } from "./control.js";
import { Cuts, type List } from "./cuts.js";
import { LIMITS } from "./source-limits.js";
import { type Omissions, UNREAD_STATEMENT } from "./omissions.js";
import type { Context, Outline, TokenRange } from "./outline.js";
import { respellingsOf } from "./respell.js";
import { type Setting, shapeOf } from "./shapes.js";
import { makeToken, placedAt, standIn, type Token } from "./token.js";
import { type BodyParser, type SyntaxNode, type Shell, leafOf, Filling, shellWith } from "./filling.js";

/** Lists nested deeper than this are parsed together with the one around them. */
const DEEPEST_LIST = 12;
/** So is one with a deeper item, which then counts towards the limit. */
const DEEPEST_ITEM = 12;

const SEMICOLON = makeToken("punctuation", ";", 0, 0);
const STAND_INS = { arguments: makeToken("number", "0", 0, 0), parameters: makeToken("word", "int", 0, 0) };

/** The grammar allows statements outside functions. It sees a namespace only where they nest too deep to be read. */
const isDeclaration = ({ type, first }: SyntaxNode): boolean =>
  first.text === ";" || !(type.endsWith("_statement") || type === "namespace_definition");

/**
 * Parses a file's declarations and statements one at a time, each without the bodies inside it. So an error costs
 * only the smallest unit that holds it.
 */
export class TreeBuilder implements BodyParser, StatementParser {
  private splitsLists = true;
  private readonly control: ControlReader;

  constructor(
    private readonly outline: Outline,
    private readonly omissions: Omissions,
  ) {
    this.control = new ControlReader(outline, this);
  }

  /** Appends the nodes of one unit. */
  parseUnit(range: TokenRange, context: Context, nodes: SyntaxNode[], depth = 0): void {
    const split = this.splitsLists ? this.shellOf(range, context, 0) : undefined;
    if (split?.lists && this.build(split, context, nodes, depth)) return;
    const shell = split && !split.lists ? split : this.shellOf(range, context, DEEPEST_LIST);
    if (this.build(shell, context, nodes, depth)) return;
    for (const tokens of respellingsOf(shell.tokens, context)) {
      if (!this.build(shellWith(tokens, shell.bodies), context, nodes, depth)) continue;
      const kept = new Set(tokens.map(({ text }) => text));
      return shell.tokens.forEach((token) => kept.has(token.text) || this.omissions.skipWord(token));
    }

    const tokens = this.outline.tokens.slice(range.from, range.to);
    const [first, last] = [tokens[0], tokens.at(-1)];
    this.omissions.failures.push(shell.tokens);
    if (context !== "block" || !first || !last) return this.omissions.skipDeclaration(tokens);
    for (const token of tokens) this.omissions.skipWord(token);
    const marker = [standIn("word", UNREAD_STATEMENT, first), standIn("punctuation", ";", last)];
    this.build(shellWith(marker), context, nodes, 0);
  }

  parseHead(range: TokenRange, depth: number): SyntaxNode | undefined {
    if (!this.splitsLists) return undefined;
    const shell = this.shellOf(range, "block", 0);
    shell.tokens.push(SEMICOLON);
    const nodes: SyntaxNode[] = [];
    this.build(shell, "block", nodes, depth);
    return only(nodes);
  }

  parseExpression(range: TokenRange, depth: number): SyntaxNode | undefined {
    if (!this.splitsLists) return undefined;
    const nodes: SyntaxNode[] = [];
    this.build(this.shellOf(range, "arguments", 0), "arguments", nodes, depth);
    return only(nodes);
  }

  /** `level` is the number of lists around it. At the deepest, only bodies are left out. */
  private shellOf(range: TokenRange, setting: Setting, level: number): Shell {
    const { outline } = this;
    const { from, to } = range;
    const tokens: Token[] = [];
    const shell = shellWith(tokens);
    const cuts = new Cuts(outline, range, setting, level > 0 && level < DEEPEST_LIST);
    for (let index = from, token; index < to && (token = outline.tokens[index]); index++) {
      const { text, nesting } = token.word;
      tokens.push(token);
      cuts.pass(text);
      const close = nesting > 0 ? outline.closerOf(index, to) : to;
      if (close === to) continue;
      if (outline.holdsBody(index)) {
        (shell.bodies ??= new Map()).set(token, { from: index + 1, to: close });
        tokens.push(placedAt(SEMICOLON, token));
        index = close - 1;
      } else if (level < DEEPEST_LIST) {
        const list = cuts.listBetween(index, close);
        const nodes = list && this.parseItems(token, list, level);
        // The lists inside one that failed have been tried. To try them again at every level would take for ever.
        if (list && !nodes) level = DEEPEST_LIST;
        if (!nodes) continue;
        (shell.lists ??= []).push({ index: tokens.push(STAND_INS[list.setting]) - 1, nodes });
        index = close - 1;
      }
    }
    return shell;
  }

  private parseItems(opener: Token, { ranges, setting }: List, level: number): SyntaxNode[] | undefined {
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
    const fits = new Filling(shape, shell, this, depth).fill(nodes);
    if (fits && (setting !== "namespace" || nodes.every(isDeclaration))) return true;
    nodes.length = before;
    // Its bodies will be parsed again, which must not happen at every level of them.
    if (shell.lists && shell.bodies) this.splitsLists = false;
    return false;
  }

  parseBody(range: TokenRange, context: Context, nodes: SyntaxNode[], depth: number): void {
    // A level of bodies takes several times the stack that a level of one tree does.
    if (context === "block") return this.control.readAll(range, nodes, depth + 1);
    for (let { from, to } = range; from < to;) {
      const end = this.outline.endOfUnit(from, to);
      this.parseUnit({ from, to: end }, context, nodes, depth + 1);
      from = end;
    }
  }
}
