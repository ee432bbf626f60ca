import type { SyntaxNode } from "./filling.js";
import type { TokenRange } from "./outline.js";
import type { Token } from "./token.js";

/** A leaf for code with just one reading. It needs no tree, since its source has already made of it what it wants. */
export interface PlainNode extends SyntaxNode, TokenRange {
  type: "plain";
  /** The file's, into which its range points. */
  tokens: readonly Token[];
}

export interface PlainSource {
  /** The longest plain expression at `from`. The caller sees to it that the token after it can only end one. */
  read(from: number, limit: number): PlainNode | undefined;
  /** Whether such an expression is like `a * b`, which as a statement declares `b` if `a` is a type. */
  mayDeclare(expression: PlainNode): boolean;
  /** One that takes up all of the range. */
  readParameter(from: number, to: number): PlainNode | undefined;
  /** A statement that declares one variable, with its semicolon. */
  readVariable(from: number, limit: number): PlainNode | undefined;
}

/** `askGrammar` gives tree-sitter's tree of one expression. */
export type NewPlainSource = new (
  tokens: readonly Token[],
  askGrammar: (tokens: Token[]) => SyntaxNode | undefined,
) => PlainSource;
