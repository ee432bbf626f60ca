import type { Context, TokenRange } from "./outline.js";
import { NODE_KINDS, type Shape } from "./shapes.js";
import type { Token } from "./token.js";

/** A node of tree-sitter's tree, copied out so that reading it costs no native call. */
export interface SyntaxNode {
  /** The grammar's name for it. A keyword or punctuation is its own text. */
  type: string;
  named: boolean;
  children: readonly SyntaxNode[];
  first: Token;
  last: Token;
}

/** A declaration or statement with `{ ; }` in place of each body, and one token in place of a list. */
export interface Shell {
  tokens: Token[];
  /** The inside of each body that was left out, by its opening brace. */
  bodies?: Map<Token, TokenRange>;
  /** In order. `nodes` are the opening bracket, and the items and commas that the token at `index` stands for. */
  lists?: { index: number; nodes: SyntaxNode[] }[];
}

export const shellWith = (tokens: Token[], bodies?: Shell["bodies"]): Shell => ({ tokens, bodies, lists: undefined });

export interface BodyParser {
  /** Appends the nodes of the statements or members in a range. */
  parseBody(range: TokenRange, context: Context, nodes: SyntaxNode[], depth: number): void;
}

const LISTS = new Set(["argument_list", "parameter_list", "initializer_list"]);
const NO_CHILDREN: readonly SyntaxNode[] = [];

export function leafOf(type: string, token: Token): SyntaxNode {
  return { type, named: false, children: NO_CHILDREN, first: token, last: token };
}

export function nodeOf(type: string, head: SyntaxNode, children: SyntaxNode[]): SyntaxNode {
  return { type, named: true, children, first: head.first, last: (children[children.length - 1] ?? head).last };
}

/** Builds the tree of a shell from its shape: each leaf gets the next token, and the bodies and lists are put back. */
export class Filling {
  /** Positions in the shape's nodes and in the shell's tokens. */
  private at = 0;
  private index = 0;
  private listsFilled = 0;
  private halfTaken = false;

  constructor(
    private readonly shape: Shape,
    private readonly shell: Shell,
    private readonly parser: BodyParser,
    private readonly depth: number,
  ) {}

  /** Appends the outermost nodes. False if the shape and the shell do not fit. */
  fill(nodes: SyntaxNode[]): boolean {
    const { shape, shell } = this;
    while (this.at < shape.nodes.length) {
      const node = this.next();
      if (!node) return false;
      nodes.push(node);
    }
    return this.listsFilled === (shell.lists?.length ?? 0) && this.index === shell.tokens.length;
  }

  private next(): SyntaxNode | undefined {
    const { nodes } = this.shape;
    const { index, shell } = this;
    const kind = NODE_KINDS[nodes[this.at++] ?? 0];
    const first = shell.tokens[index];
    if (!kind || !first) return undefined;
    const { type, named } = kind;
    if (kind.isLeaf) {
      // `>>` that closes two template argument lists is one token and two leaves.
      this.halfTaken = type === ">" && first.text === ">>" && !this.halfTaken;
      if (!this.halfTaken) this.index += type === "pure_virtual_clause" ? 3 : 1;
      const last = type === "pure_virtual_clause" ? (shell.tokens[this.index - 1] ?? first) : first;
      return { type, named, children: NO_CHILDREN, first, last };
    }
    const count = nodes[this.at++] ?? 0;
    const children = new Array<SyntaxNode>(count);
    let last = first;
    for (let place = 0; place < count; place++) {
      const child = this.next();
      if (!child) return undefined;
      children[place] = child;
      last = child.last;
    }
    const all = (count === 3 && first.word.nesting > 0 && this.completed(type, children, index)) || children;
    return { type, named, children: all, first: children[0]?.first ?? first, last };
  }

  /** The children of a node in brackets, if its inside was left out. */
  private completed(type: string, children: SyntaxNode[], index: number): SyntaxNode[] | undefined {
    const opener = children[0];
    const closer = children[2];
    if (!opener || !closer) return undefined;
    const list = this.shell.lists?.[this.listsFilled];
    if (list?.index === index + 1 && LISTS.has(type)) {
      this.listsFilled++;
      list.nodes.push(closer);
      return list.nodes;
    }
    const context = type === "compound_statement" ? "block" : type === "field_declaration_list" ? "class" : undefined;
    const body = context && this.shell.bodies?.get(opener.first);
    if (!body) return undefined;
    const nodes = [opener];
    this.parser.parseBody(body, context, nodes, this.depth + this.shape.depth);
    nodes.push(closer);
    return nodes;
  }
}
