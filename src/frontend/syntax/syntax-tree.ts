import { only } from "../../core/collections.js";
import { ControlReader, type StatementParser } from "./control.js";
import { Cuts, type List } from "./cuts.js";
import { LIMITS } from "./source-limits.js";
import { tokenize } from "./lexer.js";
import { type Omissions, UNREAD_STATEMENT } from "./omissions.js";
import type { Context, Outline, TokenRange } from "./outline.js";
import type { NewPlainSource, PlainNode, PlainSource } from "./plain-node.js";
import { respellingsOf } from "./respell.js";
import { type Setting, shapeOf } from "./shapes.js";
import { isName } from "./showing.js";
import { makeToken, placedAt, standIn, type Token } from "./token.js";
import { type BodyParser, type SyntaxNode, type Shell, leafOf, nodeOf, Filling, shellWith } from "./filling.js";

/** Lists nested deeper than this are parsed together with the one around them. */
const DEEPEST_LIST = 12;
/** So is one with a deeper item, which then counts towards the limit. */
const DEEPEST_ITEM = 12;

const SEMICOLON = makeToken("punctuation", ";", 0, 0);
const VALUE = makeToken("number", "1", 0, 0);
const INITIALIZERS = tokenize(": a ( )");
const STAND_INS = { arguments: makeToken("number", "0", 0, 0), parameters: makeToken("word", "int", 0, 0) };

/**
 * Parses a file's declarations and statements one at a time, each without the bodies inside it. So an error costs
 * only the smallest unit that holds it.
 */
export class TreeBuilder implements BodyParser, StatementParser {
  private splitsLists = true;
  private readonly plain: PlainSource;
  private readonly control: ControlReader;

  constructor(
    private readonly outline: Outline,
    private readonly omissions: Omissions,
    Plain: NewPlainSource,
  ) {
    this.plain = new Plain(outline.tokens, (tokens) => {
      const nodes: SyntaxNode[] = [];
      this.build(shellWith(tokens), "arguments", nodes, LIMITS.treeDepth - DEEPEST_ITEM);
      return only(nodes);
    });
    this.control = new ControlReader(outline, this.plain, this);
  }

  /** Appends the nodes of one unit. */
  parseUnit(range: TokenRange, context: Context, nodes: SyntaxNode[], depth = 0): void {
    const split = this.splitsLists ? this.shellOf(range, context, 0) : undefined;
    const isSplit = split?.lists ?? split?.values;
    if (split && isSplit && this.build(split, context, nodes, depth)) return;
    const shell = split && !isSplit ? split : this.shellOf(range, context, DEEPEST_LIST);
    if (this.build(shell, context, nodes, depth)) return;
    for (const tokens of respellingsOf(shell.tokens))
      if (this.build(shellWith(tokens, shell.bodies), context, nodes, depth)) return;

    const tokens = this.outline.tokens.slice(range.from, range.to);
    const [first, last] = [tokens[0], tokens.at(-1)];
    this.omissions.partlyParsed = true;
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

  /** `level` is the number of lists around it. At the deepest, only bodies are left out. */
  private shellOf(range: TokenRange, setting: Setting, level: number): Shell {
    const { outline } = this;
    const { from, to } = range;
    const tokens: Token[] = [];
    const shell = shellWith(tokens);
    const cuts = new Cuts(outline, range, setting, level > 0 && level < DEEPEST_LIST);
    for (let index = from, token; index < to && (token = outline.tokens[index]); index++) {
      const node = cuts.next && level === 0 ? this.valueAt(index, to, cuts) : undefined;
      if (node) {
        (shell.values ??= []).push({ index: tokens.push(VALUE) - 1, node });
        cuts.pass(VALUE.text, (index = node.to - 1));
        continue;
      }
      const { text, nesting } = token.word;
      const initializers = text === ":" && level === 0 && cuts.awaitsInitializers() && this.initializersAt(index, to);
      if (initializers) {
        (shell.values ??= []).push({ index: tokens.length, node: initializers.node });
        tokens.push(...INITIALIZERS);
        index = initializers.to - 1;
        continue;
      }
      tokens.push(token);
      cuts.pass(text, index);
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

  /** A plain expression that takes up all of its place. */
  private valueAt(from: number, to: number, { next, headEnd }: Cuts): PlainNode | undefined {
    const node = this.plain.read(from, to);
    if (!node || node.to === headEnd) return node;
    const isWhole = node.to < to && this.outline.tokens[node.to]?.text === ";";
    return isWhole && !(next === "clause" && this.plain.mayDeclare(node)) ? node : undefined;
  }

  /** A constructor's member initializers from their colon on, if each reads as a plain call of a name. */
  private initializersAt(from: number, limit: number): { node: SyntaxNode; to: number } | undefined {
    const { outline } = this;
    const children: SyntaxNode[] = [];
    let to = from;
    for (let mark; to < limit && (mark = outline.tokens[to]) && (to === from || mark.text === ",");) {
      const [name, opener] = [outline.tokens[to + 1], outline.tokens[to + 2]];
      const call = name && isName(name) && opener?.text === "(" ? this.plain.read(to + 1, limit) : undefined;
      if (call?.to !== outline.closerOf(to + 2, limit) + 1) return undefined;
      children.push(leafOf(mark.text, mark), call);
      to = call.to;
    }
    const colon = outline.tokens[to]?.text === "{" ? children[0] : undefined;
    return colon && { node: nodeOf("field_initializer_list", colon, children), to };
  }

  private parseItems(opener: Token, { ranges, setting }: List, level: number): SyntaxNode[] | undefined {
    const nodes = [leafOf(opener.text, opener)];
    for (let index = 0, range; (range = ranges[index]); index++) {
      const comma = index > 0 ? this.outline.tokens[range.from - 1] : undefined;
      if (comma) nodes.push(leafOf(",", comma));
      const plain =
        setting === "arguments"
          ? this.plain.read(range.from, range.to)
          : this.plain.readParameter(range.from, range.to);
      if (plain?.to === range.to) nodes.push(plain);
      else if (!this.build(this.shellOf(range, setting, level + 1), setting, nodes, LIMITS.treeDepth - DEEPEST_ITEM))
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
    if ((shell.lists ?? shell.values) && shell.bodies) this.splitsLists = false;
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
