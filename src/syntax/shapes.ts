import Cpp from "tree-sitter-cpp";
import Parser, { type TreeCursor } from "tree-sitter-runtime";
import { KEYWORDS, wordSet } from "./keywords.js";
import { LIMITS } from "./limits.js";
import type { Context } from "./outline.js";
import { isCloser, isOpener, type Token } from "./token.js";

export interface NodeKind {
  type: string;
  named: boolean;
  isLeaf: boolean;
}

/**
 * The tree of one declaration or statement, with no names and no positions: each node's kind in pre-order, one
 * character each, with `END_OF_NODE` after the children of each node that is not a leaf. A leaf is the next token.
 */
export interface Shape {
  nodes: string;
  depth: number;
}

export const END_OF_NODE = 0;

/** By the character that stands for it in a shape. */
export const NODE_KINDS: (NodeKind | undefined)[] = [];

/** Named nodes that are not looked into. All but the last are exactly one token. */
const LEAVES = wordSet(`
  identifier field_identifier type_identifier namespace_identifier statement_identifier primitive_type number_literal
  string_literal this true false null auto access_specifier virtual_specifier type_qualifier storage_class_specifier
  lambda_default_capture pure_virtual_clause`);

/** Knowing these to be types lets the grammar read `(size_t) -1` as a cast. */
const SIZED_TYPES = wordSet(`
  size_t ssize_t ptrdiff_t intptr_t uintptr_t int8_t int16_t int32_t int64_t uint8_t uint16_t uint32_t uint64_t`);

/** After `a < b` the grammar would take the `>` of `>=` for the end of template arguments. */
const RESPELLED = {
  typeid: "sizeof",
  alignof: "sizeof",
  wchar_t: "char",
  "->*": "%",
  ".*": "%",
  ">=": "<=",
  ">>=": "<<=",
};

const WORD_SPELLINGS = new Map([
  ...[...KEYWORDS, "final", "override"].map((word): [string, string] => [word, word]),
  ...[...SIZED_TYPES].map((word): [string, string] => [word, "size_t"]),
  ...Object.entries(RESPELLED),
]);

const FUNCTION_QUALIFIERS = wordSet(") const volatile &");

/**
 * What the parser is shown for a token. All names are one name and all numbers one number, so most statements of a
 * repository read like an earlier one and are not parsed again. Nor can the grammar's own special words interfere.
 */
function spell(tokens: readonly Token[], index: number, { kind, text }: Token, context: Context): string {
  if (kind === "punctuation") return text.length > 1 ? (WORD_SPELLINGS.get(text) ?? text) : text;
  // With a zero, the statement `f() = 0;` would read as a pure virtual function.
  if (kind !== "word") return kind === "string" ? '""' : context === "block" ? "1" : "0";
  const spelling = WORD_SPELLINGS.get(text) ?? "a";
  if (spelling !== "size_t" && spelling !== "noexcept") return spelling;
  const previous = tokens[index - 1]?.text ?? "";
  if (spelling === "size_t") return previous === "::" || previous === "using" ? "a" : spelling;
  return tokens[index + 1]?.text === "(" && !FUNCTION_QUALIFIERS.has(previous) ? "sizeof" : spelling;
}

/** What goes around a unit to make it a whole file, and the way from the root down to the unit's parent. */
const WRAPPERS: Record<Context, { before: string; after: string; way: string[] }> = {
  namespace: { before: "", after: "", way: [] },
  class: { before: "struct { ", after: "} ;", way: ["struct_specifier", "field_declaration_list"] },
  block: { before: "{ ", after: "}", way: ["compound_statement"] },
};

const MOST_SHAPES = 200_000;
const LONGEST_KEPT = 2000;

const shapes = new Map<string, Shape | null>();
let parser: Parser | undefined;

/** Undefined unless the tokens parse with no error at all. Tree-sitter's recovery can reshape anything near an error. */
export function shapeOf(tokens: readonly Token[], context: Context): Shape | undefined {
  let text = WRAPPERS[context].before;
  tokens.forEach((token, index) => (text += `${spell(tokens, index, token, context)} `));
  text += WRAPPERS[context].after;
  let shape = shapes.get(text);
  if (shape === undefined) {
    shape = nestsTooDeep(tokens) ? null : parseShape(text, context);
    if (shapes.size > MOST_SHAPES) shapes.clear();
    if (text.length < LONGEST_KEPT) shapes.set(text, shape);
  }
  return shape ?? undefined;
}

function nestsTooDeep(tokens: readonly Token[]): boolean {
  let depth = 0;
  return tokens.some(({ text }) => (depth += Number(isOpener(text)) - Number(isCloser(text))) > LIMITS.nesting);
}

function kindAt(cursor: TreeCursor): number {
  // Ids start at 0, which a shape uses for the end of a node.
  const id = cursor.nodeTypeId + 1;
  if (!NODE_KINDS[id]) {
    const { nodeType: type, nodeIsNamed: named } = cursor;
    NODE_KINDS[id] = { type, named, isLeaf: !named || LEAVES.has(type) };
  }
  return id;
}

/** One cursor pass. Asking the cursor for positions or field names would double its cost. */
function parseShape(text: string, context: Context): Shape | null {
  if (!parser) {
    parser = new Parser();
    parser.setLanguage(Cpp);
  }
  const root = parser.parse(text, undefined, { bufferSize: text.length + 1 }).rootNode;
  if (root.hasError) return null;
  const cursor = root.walk();
  for (const type of WRAPPERS[context].way) {
    cursor.gotoFirstChild();
    while (NODE_KINDS[kindAt(cursor)]?.type !== type) if (!cursor.gotoNextSibling()) return null;
  }
  const nodes: number[] = [];
  let [depth, deepest] = [1, 1];
  for (let more = cursor.gotoFirstChild(); more;) {
    const kind = kindAt(cursor);
    nodes.push(kind);
    if (!NODE_KINDS[kind]?.isLeaf) {
      if (!cursor.gotoFirstChild()) return null;
      deepest = Math.max(deepest, ++depth);
      continue;
    }
    while (more && !cursor.gotoNextSibling()) {
      more = --depth > 0 && cursor.gotoParent();
      if (more) nodes.push(END_OF_NODE);
    }
  }
  const inner = context === "namespace" ? nodes : nodes.slice(1, -1);
  return { nodes: Buffer.from(Uint16Array.from(inner).buffer).toString("utf16le"), depth: deepest };
}
