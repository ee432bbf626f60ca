import { only } from "../../core/collections.js";
import { ControlReader, type StatementParser } from "./control.js";
import { LIMITS } from "./source-limits.js";
import { type Omissions, UNREAD_STATEMENT } from "./omissions.js";
import type { Context, Outline, TokenRange } from "./outline.js";
import { respellingsOf } from "./respell.js";
import { type Setting, shapeOf } from "./shapes.js";
import { makeToken, placedAt, standIn } from "./token.js";
import { type BodyParser, type SyntaxNode, type Shell, Filling } from "./filling.js";

const SEMICOLON = makeToken("punctuation", ";", 0, 0);

/** The grammar allows statements outside functions. It sees a namespace only where they nest too deep to be read. */
const isDeclaration = ({ type, first }: SyntaxNode): boolean =>
  first.text === ";" || !(type.endsWith("_statement") || type === "namespace_definition");

/**
 * Parses a file's declarations and statements one at a time, each without the bodies inside it. So an error costs
 * only the smallest unit that holds it.
 */
export class TreeBuilder implements BodyParser, StatementParser {
  private readonly control: ControlReader;

  constructor(
    private readonly outline: Outline,
    private readonly omissions: Omissions,
  ) {
    this.control = new ControlReader(outline, this);
  }

  /** Appends the nodes of one unit. */
  parseUnit(range: TokenRange, context: Context, nodes: SyntaxNode[], depth = 0): void {
    const shell = this.shellOf(range);
    if (this.build(shell, context, nodes, depth)) return;
    for (const tokens of respellingsOf(shell.tokens, context)) {
      if (!this.build({ ...shell, tokens }, context, nodes, depth)) continue;
      const kept = new Set(tokens.map(({ text }) => text));
      return shell.tokens.forEach((token) => kept.has(token.text) || this.omissions.skipWord(token));
    }

    const tokens = this.outline.tokens.slice(range.from, range.to);
    const [first, last] = [tokens[0], tokens.at(-1)];
    this.omissions.failures.push(shell.tokens);
    if (context !== "block" || !first || !last) return this.omissions.skipDeclaration(tokens);
    for (const token of tokens) this.omissions.skipWord(token);
    const marker = [standIn("word", UNREAD_STATEMENT, first), standIn("punctuation", ";", last)];
    this.build({ tokens: marker }, context, nodes, 0);
  }

  parseHead(range: TokenRange, depth: number): SyntaxNode | undefined {
    const shell = this.shellOf(range);
    shell.tokens.push(SEMICOLON);
    const nodes: SyntaxNode[] = [];
    this.build(shell, "block", nodes, depth);
    return only(nodes);
  }

  parseExpression(range: TokenRange, depth: number): SyntaxNode | undefined {
    const nodes: SyntaxNode[] = [];
    this.build(this.shellOf(range), "arguments", nodes, depth);
    return only(nodes);
  }

  private shellOf({ from, to }: TokenRange): Shell {
    const { outline } = this;
    const shell: Shell = { tokens: [] };
    for (let index = from, token; index < to && (token = outline.tokens[index]); index++) {
      shell.tokens.push(token);
      const close = outline.holdsBody(index) ? outline.closerOf(index, to) : to;
      if (close === to) continue;
      (shell.bodies ??= new Map()).set(token, { from: index + 1, to: close });
      shell.tokens.push(placedAt(SEMICOLON, token));
      index = close - 1;
    }
    return shell;
  }

  private build(shell: Shell, setting: Setting, nodes: SyntaxNode[], depth: number): boolean {
    const shape = shapeOf(shell.tokens, setting);
    if (!shape || depth + shape.depth > LIMITS.treeDepth) return false;
    const before = nodes.length;
    const fits = new Filling(shape, shell, this, depth).fill(nodes);
    if (fits && (setting !== "namespace" || nodes.every(isDeclaration))) return true;
    nodes.length = before;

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
