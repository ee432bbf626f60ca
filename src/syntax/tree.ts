import Cpp from "tree-sitter-cpp";
import Parser, { type TreeCursor } from "tree-sitter-runtime";
import { KEYWORDS, wordSet } from "./keywords.js";
import { LIMITS } from "./limits.js";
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

const NO_CHILDREN: readonly SyntaxNode[] = [];

/** Named nodes that are exactly one of our tokens. */
const LEAVES = wordSet(`
  identifier field_identifier type_identifier namespace_identifier statement_identifier primitive_type number_literal
  string_literal this true false null auto access_specifier virtual_specifier type_qualifier
  storage_class_specifier lambda_default_capture`);

/** Knowing these to be types lets the grammar read `(size_t) -1` as a cast. */
const SIZED_TYPES = wordSet(`
  size_t ssize_t ptrdiff_t intptr_t uintptr_t int8_t int16_t int32_t int64_t uint8_t uint16_t uint32_t uint64_t`);

/** After `a < b` the grammar would take the `>` of `>=` for the end of template arguments. */
const RESPELLED = new Map(
  Object.entries({
    typeid: "sizeof",
    alignof: "sizeof",
    wchar_t: "char",
    "->*": "%",
    ".*": "%",
    ">=": "<=",
    ">>=": "<<=",
  }),
);

const FUNCTION_QUALIFIERS = wordSet(") const volatile &");

/**
 * What the parser is shown for a token. Names and literals shrink to one character: the parse is faster, the
 * grammar's own special words cannot interfere, and every leaf of the tree is the next token in order.
 */
function spell(token: Token, previous: string, next: string): string {
  const { kind, text } = token;
  if (kind === "string") return '""';
  if (kind === "number" || kind === "character") return "0";
  const respelled = RESPELLED.get(text);
  if (respelled) return respelled;
  if (kind === "punctuation") return text;
  if (text === "noexcept" && next === "(" && !FUNCTION_QUALIFIERS.has(previous)) return "sizeof";
  if (KEYWORDS.has(text)) return text;
  if (SIZED_TYPES.has(text)) return previous === "::" || previous === "using" ? "a" : text;
  return text === "final" || text === "override" ? text : "a";
}

let parser: Parser | undefined;
const nodeKinds: ({ type: string; named: boolean; isLeaf: boolean } | undefined)[] = [];

/** The top-level nodes of these tokens, or undefined unless they parse with no error at all. */
export function parseTokens(tokens: readonly Token[]): readonly SyntaxNode[] | undefined {
  if (tokens.length === 0) return [];
  if (!parser) {
    parser = new Parser();
    parser.setLanguage(Cpp);
  }
  const text = tokens
    .map((token, index) => spell(token, tokens[index - 1]?.text ?? "", tokens[index + 1]?.text ?? ""))
    .join(" ");
  const root = parser.parse(text, undefined, { bufferSize: text.length + 1 }).rootNode;
  return root.hasError ? undefined : copyTree(root.walk(), tokens);
}

/** One cursor pass. Positions come from the tokens, since asking the cursor for them would double its cost. */
function copyTree(cursor: TreeCursor, tokens: readonly Token[]): readonly SyntaxNode[] | undefined {
  let index = 0;
  let halfTaken = false;

  function copyChildren(depth: number): SyntaxNode[] | undefined {
    if (depth > LIMITS.treeDepth || !cursor.gotoFirstChild()) return undefined;
    const children: SyntaxNode[] = [];
    do {
      const { type, named, isLeaf } = (nodeKinds[cursor.nodeTypeId] ??= kindAt(cursor));
      const first = tokens[index];
      if (!first) return undefined;
      if (type === "pure_virtual_clause") {
        // The grammar hides the `0` of `= 0;`, so it has no leaf.
        index += 3;
        children.push({ type, named, children: NO_CHILDREN, first, last: tokens[index - 1] ?? first });
        continue;
      }
      if (isLeaf) {
        // `>>` that closes two template argument lists is one token and two leaves.
        halfTaken = type === ">" && first.text === ">>" && !halfTaken;
        if (!halfTaken) index++;
        children.push({ type, named, children: NO_CHILDREN, first, last: first });
        continue;
      }
      const inner = copyChildren(depth + 1);
      const last = inner?.at(-1)?.last;
      if (!inner || !last) return undefined;
      children.push({ type, named, children: inner, first, last });
    } while (cursor.gotoNextSibling());
    cursor.gotoParent();
    return children;
  }

  const nodes = copyChildren(0);
  return index === tokens.length ? nodes : undefined;
}

function kindAt({ nodeType: type, nodeIsNamed: named }: TreeCursor): { type: string; named: boolean; isLeaf: boolean } {
  return { type, named, isLeaf: !named || LEAVES.has(type) };
}
