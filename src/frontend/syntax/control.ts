import { leafOf, nodeOf, type SyntaxNode } from "./filling.js";
import { LIMITS } from "./source-limits.js";
import type { Outline, TokenRange } from "./outline.js";
import { isName } from "./showing.js";

export interface StatementParser {
  /** Appends the nodes of a statement that is not taken apart here. */
  parseUnit(range: TokenRange, context: "block", nodes: SyntaxNode[], depth: number): void;
  /** The statement that a head such as `for (...)` makes with an empty one. */
  parseHead(range: TokenRange, depth: number): SyntaxNode | undefined;
  parseExpression(range: TokenRange, depth: number): SyntaxNode | undefined;
}

/** The `if (...)` or `for (...)` of a statement, without its body. */
interface Head {
  type: string;
  children: SyntaxNode[];
}

/** A level of statements takes several times the stack that a level of one tree does. */
const LEVEL = 2;

/**
 * Takes apart the statements that hold others: blocks, `if`, `for`, `while`, `switch` and its labels. A part reads like
 * an earlier one far more often than the whole does, and a part that cannot be read costs no other.
 */
export class ControlReader {
  constructor(
    private readonly outline: Outline,
    private readonly parser: StatementParser,
  ) {}

  /** Appends the statements of a block's inside. A label is one by itself. */
  readAll({ from, to }: TokenRange, nodes: SyntaxNode[], depth: number): void {
    while (from < to) from = this.label(from, to, nodes, depth) ?? this.statement(from, to, nodes, depth, false);
  }

  /** Each of these appends what starts at `from`, and gives the index after it. Undefined leaves it to the grammar. */
  private statement(from: number, limit: number, nodes: SyntaxNode[], depth: number, isInner: boolean): number {
    const text = depth < LIMITS.treeDepth ? this.outline.tokens[from]?.text : undefined;
    const end =
      text === "if" || text === "for" || text === "while" || text === "switch"
        ? this.controlled(from, limit, nodes, depth + LEVEL)
        : text === "{"
          ? this.block(from, limit, nodes, depth + LEVEL, isInner)
          : undefined;
    if (end !== undefined) return end;
    const to = this.outline.endOfUnit(from, limit, isInner);
    const value = this.looksLikeDeclarator(from, to) && this.parser.parseExpression({ from, to: to - 1 }, depth);
    if (value) nodes.push(nodeOf("expression_statement", value, [value, this.leafAt(to - 1)]));
    else this.parser.parseUnit({ from, to }, "block", nodes, depth);
    return to;
  }

  /** The grammar would take `handlers[i](event);` for a structured binding, and `put(a)(b)(c);` for a declaration of `a`. */
  private looksLikeDeclarator(from: number, to: number): boolean {
    const { tokens } = this.outline;
    let at = from;
    while (tokens[at + 1]?.text === "::") at += 2;
    const name = tokens[at];
    if (!name || !isName(name) || tokens[to - 1]?.text !== ";") return false;
    return tokens[at + 1]?.text === "[" || (tokens[at + 3]?.text === ")" && tokens[at + 4]?.text === "(");
  }

  private leafAt(index: number): SyntaxNode {
    const token = this.outline.tokens[index];
    if (!token) throw new RangeError("A token was taken that had not been seen");
    return leafOf(token.text, token);
  }

  /** A statement that ends before an `else` which no `if` awaits is an arm of some macro from outside. */
  private isArm(end: number, isInner: boolean): boolean {
    return !isInner && this.outline.tokens[end]?.text === "else";
  }

  private block(from: number, limit: number, nodes: SyntaxNode[], depth: number, isInner: boolean): number | undefined {
    const close = this.outline.closerOf(from, limit);
    if (close === limit || this.isArm(close + 1, isInner)) return undefined;
    const opener = this.leafAt(from);
    const children = [opener];
    this.readAll({ from: from + 1, to: close }, children, depth);
    children.push(this.leafAt(close));
    nodes.push(nodeOf("compound_statement", opener, children));
    return close + 1;
  }

  private controlled(from: number, limit: number, nodes: SyntaxNode[], depth: number): number | undefined {
    const { outline } = this;
    const open = outline.tokens[from + 1]?.text === "constexpr" ? from + 2 : from + 1;
    const close = outline.tokens[open]?.text === "(" ? outline.closerOf(open, limit) : limit;
    if (close + 1 >= limit) return undefined;
    const head = this.head(from, close, depth);
    if (!head) return undefined;
    const { type, children } = head;
    const first = children[0] ?? this.leafAt(from);
    // In doubt the body takes in the next statement too. That one then follows this statement in `nodes`.
    const place = nodes.length;
    let end = this.statement(close + 1, limit, nodes, depth, true);
    children.push(nodes[place] ?? first);
    const mayGoOn = type === "if_statement" && nodes.length === place + 1 && end + 1 < limit;
    if (mayGoOn && outline.tokens[end]?.text === "else") {
      const keyword = this.leafAt(end);
      nodes.length = place;
      end = this.statement(end + 1, limit, nodes, depth, true);
      children.push(nodeOf("else_clause", keyword, [keyword, nodes[place] ?? keyword]));
    }
    nodes[place] = nodeOf(type, first, children);
    return end;
  }

  private head(from: number, close: number, depth: number): Head | undefined {
    const node = this.parser.parseHead({ from, to: close + 1 }, depth);
    return node && { type: node.type, children: node.children.slice(0, -1) };
  }

  private label(from: number, limit: number, nodes: SyntaxNode[], depth: number): number | undefined {
    const { tokens } = this.outline;
    if (tokens[from]?.text !== "case" && tokens[from]?.text !== "default") return undefined;
    // Each `?` in the value takes one colon for itself.
    for (let index = from, colons = 1; index < limit && tokens[index]?.text !== ";"; index++) {
      if (tokens[index]?.text === "?") colons++;
      if (tokens[index]?.text !== ":" || --colons > 0) continue;
      const head = this.head(from, index, depth);
      if (head) nodes.push(nodeOf(head.type, this.leafAt(from), head.children));
      return head && index + 1;
    }
    return undefined;
  }
}
