import { wordSet } from "../syntax/keywords.js";
import type { Span, Token } from "../syntax/token.js";
import type { SyntaxNode } from "../syntax/filling.js";
import type { Node } from "./code.js";

export const childOfType = (node: SyntaxNode, type: string): SyntaxNode | undefined =>
  node.children.find((child) => child.type === type);

export const namedChildren = (node: SyntaxNode | undefined): SyntaxNode[] =>
  node?.children.filter(({ named }) => named) ?? [];

type Extent = Pick<SyntaxNode, "first" | "last">;

/** A macro's arguments may be used out of order, so the ends are not always where they seem. */
export const startOf = ({ first, last }: Extent): number => (first.start < last.start ? first.start : last.start);
export const endOf = ({ first, last }: Extent): number => (first.end > last.end ? first.end : last.end);
export const isInMacro = ({ first, last }: Extent): true | undefined => first.inMacro || last.inMacro || undefined;

export const spanOf = (extent: Extent): Span => ({ start: startOf(extent), end: endOf(extent) });

/** Naming arrays here keeps TypeScript from inferring them as read-only. */
type Fields = Record<string, string | number | boolean | undefined | object | unknown[]> | Node;

/** Sets a new node's position to that of its syntax. */
export function placed<const T extends Fields>(syntax: Extent, fields: T): T & Node {
  const node = fields as T & Node;
  node.start = startOf(syntax);
  node.end = endOf(syntax);
  node.inMacro = isInMacro(syntax);
  return node;
}

export function tokensOf(node: SyntaxNode, tokens: Token[] = []): Token[] {
  if (node.children.length === 0) tokens.push(node.first);
  else for (const child of node.children) tokensOf(child, tokens);
  return tokens;
}

export function textOf(node: SyntaxNode): string {
  if (node.first === node.last) return node.first.text;
  return tokensOf(node)
    .map(({ text }) => text)
    .join("");
}

const INNER_CODE = wordSet("compound_statement field_declaration_list parameter_list initializer_list argument_list");

/** The attributes and unknown macros on a declaration itself, not on its parameters or members. */
export function notesOf({ type, children, first }: SyntaxNode): string[] | undefined {
  if (children.length === 0 || INNER_CODE.has(type)) return first.notes;
  let notes: string[] | undefined;
  for (let index = 0, child; (child = children[index]); index++) {
    const more = notesOf(child);
    if (more) notes = notes ? [...notes, ...more] : more;
  }
  return notes;
}
