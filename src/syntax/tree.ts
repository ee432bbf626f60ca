import { LIMITS } from "./limits.js";
import { type Omissions, UNREAD_STATEMENT } from "./omissions.js";
import type { Context, Outline, TokenRange } from "./outline.js";
import { respellingsOf } from "./respell.js";
import { END_OF_NODE, NODE_KINDS, type Shape, shapeOf } from "./shapes.js";
import { standIn, type Token } from "./token.js";

/** A node of tree-sitter's tree, copied out so that reading it costs no native call. */
export interface SyntaxNode {
  /** The grammar's name for it. A keyword or punctuation is its own text. */
  type: string;
  named: boolean;
  children: readonly SyntaxNode[];
  first: Token;
  last: Token;
}

const NO_CHILDREN: readonly SyntaxNode[] = [];

const CONTEXT_INSIDE = new Map<string, Context>([
  ["compound_statement", "block"],
  ["field_declaration_list", "class"],
]);

/** A declaration or statement with `{ ; }` in place of each body. */
interface Shell {
  tokens: Token[];
  /** By the opening brace. */
  bodies: Map<Token, TokenRange> | undefined;
}

/**
 * Parses a file's declarations and statements one at a time, each without the bodies inside it. So an error costs
 * only the smallest unit that holds it.
 */
export class TreeBuilder {
  constructor(
    private readonly outline: Outline,
    private readonly omissions: Omissions,
  ) {}

  /** Appends the nodes of one unit. */
  parseUnit(range: TokenRange, context: Context, nodes: SyntaxNode[], depth = 0): void {
    const shell = this.shellOf(range);
    if (this.build(shell, context, nodes, depth)) return;
    for (const tokens of respellingsOf(shell.tokens))
      if (this.build({ ...shell, tokens }, context, nodes, depth)) return;

    const tokens = this.outline.tokens.slice(range.from, range.to);
    const [first, last] = [tokens[0], tokens.at(-1)];
    this.omissions.partlyParsed = true;
    if (context !== "block" || !first || !last) return this.omissions.skipDeclaration(tokens);
    for (const token of tokens) this.omissions.skipWord(token);
    const marker = [standIn("word", UNREAD_STATEMENT, first), standIn("punctuation", ";", last)];
    this.build({ tokens: marker, bodies: undefined }, context, nodes, 0);
  }

  private shellOf({ from, to }: TokenRange): Shell {
    const shell: Shell = { tokens: [], bodies: undefined };
    for (let index = from, token; index < to && (token = this.outline.tokens[index]); index++) {
      shell.tokens.push(token);
      const close = this.outline.holdsSemicolon(index) ? this.outline.closerOf(index, to) : to;
      if (close === to) continue;
      (shell.bodies ??= new Map()).set(token, { from: index + 1, to: close });
      shell.tokens.push(standIn("punctuation", ";", token));
      index = close - 1;
    }
    return shell;
  }

  private build(shell: Shell, context: Context, nodes: SyntaxNode[], depth: number): boolean {
    const shape = shapeOf(shell.tokens, context);
    const built = shape && depth + shape.depth <= LIMITS.treeDepth ? this.fill(shape, shell, depth) : undefined;
    for (const node of built ?? NO_CHILDREN) nodes.push(node);
    return built !== undefined;
  }

  /** Gives a shape its tokens, and parses the bodies that were left out. */
  private fill({ nodes }: Shape, { tokens, bodies }: Shell, depth: number): SyntaxNode[] | undefined {
    const open: SyntaxNode[] = [];
    const siblings: SyntaxNode[][] = [];
    let children: SyntaxNode[] = [];
    let index = 0;
    let halfTaken = false;
    for (let at = 0; at < nodes.length; at++) {
      const code = nodes.charCodeAt(at);
      if (code === END_OF_NODE) {
        const [node, last] = [open.pop(), children[children.length - 1]];
        if (!node || !last) return undefined;
        const body = children.length === 3 ? bodies?.get(node.first) : undefined;
        const context = body && CONTEXT_INSIDE.get(node.type);
        node.children = body && context ? this.withBody(children, body, context, depth + open.length + 1) : children;
        node.last = last.last;
        children = siblings.pop() ?? [];
        continue;
      }
      const kind = NODE_KINDS[code];
      const first = tokens[index];
      if (!kind || !first) return undefined;
      const node = { type: kind.type, named: kind.named, children: NO_CHILDREN, first, last: first };
      children.push(node);
      if (!kind.isLeaf) {
        open.push(node);
        siblings.push(children);
        children = [];
      } else if (kind.type === "pure_virtual_clause") {
        node.last = tokens[(index += 3) - 1] ?? first;
      } else {
        // `>>` that closes two template argument lists is one token and two leaves.
        halfTaken = kind.type === ">" && first.text === ">>" && !halfTaken;
        if (!halfTaken) index++;
      }
    }
    return index === tokens.length ? children : undefined;
  }

  private withBody(braces: SyntaxNode[], { from, to }: TokenRange, context: Context, depth: number): SyntaxNode[] {
    const nodes = braces.slice(0, 1);
    while (from < to) {
      const end = this.outline.endOfUnit(from, to);
      // A level of blocks takes several times the stack that a level of one tree does.
      this.parseUnit({ from, to: end }, context, nodes, depth + 2);
      from = end;
    }
    return nodes.concat(braces.slice(2));
  }
}
