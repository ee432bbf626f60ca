import type { Span, Token } from "../syntax/token.js";
import type { SyntaxNode } from "../syntax/tree.js";
import type { Node } from "./code.js";

export function childOfType(node: SyntaxNode, type: string): SyntaxNode | undefined {
  return node.children.find((child) => child.type === type);
}

export function namedChildren(node: SyntaxNode | undefined): SyntaxNode[] {
  return node?.children.filter((child) => child.named) ?? [];
}

/** A macro's arguments may be used out of order, so the ends are not always where they seem. */
export function spanOf({ first, last }: Pick<SyntaxNode, "first" | "last">): Span {
  return { start: Math.min(first.start, last.start), end: Math.max(first.end, last.end) };
}

/** Naming arrays here keeps TypeScript from inferring them as read-only. */
type Fields = Record<string, string | number | boolean | undefined | object | unknown[]> | Node;

/** Sets a new node's position to that of its syntax. */
export function placed<const T extends Fields>(syntax: Pick<SyntaxNode, "first" | "last">, fields: T): T & Node {
  const { first, last } = syntax;
  const node = fields as T & Node;
  node.start = Math.min(first.start, last.start);
  node.end = Math.max(first.end, last.end);
  if (first.inMacro || last.inMacro) node.inMacro = true;
  return node;
}

export function tokensOf(node: SyntaxNode, skip?: ReadonlySet<string>, tokens: Token[] = []): Token[] {
  if (node.children.length === 0 || skip?.has(node.type)) tokens.push(node.first);
  else for (const child of node.children) tokensOf(child, skip, tokens);
  return tokens;
}

export function textOf(node: SyntaxNode): string {
  return tokensOf(node)
    .map(({ text }) => text)
    .join("");
}

const INNER_CODE = new Set([
  "compound_statement",
  "field_declaration_list",
  "parameter_list",
  "initializer_list",
  "argument_list",
]);

/** The attributes and unknown macros on a declaration itself, not on its parameters or members. */
export function notesOf(node: SyntaxNode): string[] | undefined {
  const notes = tokensOf(node, INNER_CODE).flatMap((token) => token.notes ?? []);
  return notes.length > 0 ? notes : undefined;
}
