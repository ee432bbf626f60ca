import Cpp from "tree-sitter-cpp";
import Parser, { type TreeCursor } from "tree-sitter-runtime";
import { wordSet } from "./keywords.js";
import { LIMITS } from "./source-limits.js";
import type { Context } from "./outline.js";
import type { Token } from "./token.js";
import { show, textOf } from "./showing.js";
import { internalized } from "./words.js";

export interface NodeKind {
  type: string;
  named: boolean;
  isLeaf: boolean;
}

/**
 * The tree of one declaration or statement, with no names and no positions: each node's kind, before those of its
 * children. One that is not a leaf is followed by the number of its children. A leaf is the next token.
 */
export interface Shape {
  nodes: readonly number[];
  depth: number;
}

/** What a unit stands in. */
export type Setting = Context | "arguments" | "parameters";

/** By the number that stands for it in a shape. */
export const NODE_KINDS: (NodeKind | undefined)[] = new Array<undefined>(1024).fill(undefined);

/** Named nodes that are not looked into. All but the last are exactly one token. */
const LEAVES = wordSet(`
  identifier field_identifier type_identifier namespace_identifier statement_identifier primitive_type number_literal
  string_literal this true false null auto access_specifier virtual_specifier type_qualifier storage_class_specifier
  lambda_default_capture pure_virtual_clause`);

/** What goes around a unit to make it a whole file. */
interface Wrapper {
  before: string;
  after: string;
  /** From the root down to the unit's parent. Any but the root has a bracket at each end. */
  way: string[];
}

const WRAPPERS: Record<Setting, Wrapper> = {
  namespace: { before: "", after: "", way: [] },
  class: {
    before: "struct { ",
    after: " } ;",
    way: ["struct_specifier", "field_declaration_list"],
  },
  block: { before: "{ ", after: " }", way: ["compound_statement"] },
  parameters: {
    before: "void a ( ",
    after: " ) ;",
    way: ["declaration", "function_declarator", "parameter_list"],
  },
  arguments: {
    before: "1 ( ",
    after: " ) ;",
    way: ["expression_statement", "call_expression", "argument_list"],
  },
};

/** In tokens. A longer unit is unlikely to come again. */
const LONGEST_KEPT = 1000;
/** A server reads code without end, so past this many all are forgotten. */
const KEPT_SHAPES = 200_000;

/** Most units read like an earlier one. False stands for one that does not parse. */
const recentShapes = new Map<string, Shape | false>();

let parser: Parser | undefined;

/** Undefined unless the tokens parse with no error at all. Tree-sitter's recovery can reshape anything near an error. */
export function shapeOf(tokens: readonly Token[], setting: Setting): Shape | undefined {
  const codes = show(tokens, setting === "block" || setting === "arguments");
  const key = codes.length > LONGEST_KEPT ? undefined : setting + String.fromCharCode(...codes);
  let shape = key === undefined ? undefined : recentShapes.get(key);
  if (shape === undefined) {
    const wrapper = WRAPPERS[setting];
    shape = !nestsTooDeep(tokens) && parseShape(textOf(codes), wrapper);
    if (recentShapes.size >= KEPT_SHAPES) recentShapes.clear();
    if (key !== undefined) recentShapes.set(key, shape);
  }
  return shape || undefined;
}

function nestsTooDeep(tokens: readonly Token[]): boolean {
  let depth = 0;
  return tokens.length > LIMITS.nesting && tokens.some(({ word }) => (depth += word.nesting) > LIMITS.nesting);
}

function kindAt(cursor: TreeCursor): number {
  const id = cursor.nodeTypeId;
  if (!NODE_KINDS[id]) {
    const { nodeType, nodeIsNamed: named } = cursor;
    NODE_KINDS[id] = { type: internalized(nodeType), named, isLeaf: !named || LEAVES.has(nodeType) };
  }
  return id;
}

/** One cursor pass. Asking the cursor for positions or field names would double its cost. */
function parseShape(unit: string, { before, after, way }: Wrapper): Shape | false {
  const text = before + unit + after;
  if (!parser) {
    parser = new Parser();
    // Given the grammar's node types, it would make a class for each, and none is used here.
    parser.setLanguage({ language: Cpp.language });
  }
  const root = parser.parse(text, undefined, { bufferSize: text.length + 1 }).rootNode;
  if (root.hasError) return false;
  const cursor = root.walk();
  for (const type of way) {
    cursor.gotoFirstChild();
    while (NODE_KINDS[kindAt(cursor)]?.type !== type) if (!cursor.gotoNextSibling()) return false;
  }
  const nodes: number[] = [];
  /** For each open node, where its count of children is. */
  const open: number[] = [];
  let deepest = 0;
  // Where it expects no keyword, the grammar takes one for a name: `T a(U(), new V);` gets a parameter of type `new`.
  let namesLeft = unit.match(/\b(a|final|override)\b/g)?.length ?? 0;
  for (let more = cursor.gotoFirstChild(); more;) {
    const kind = kindAt(cursor);
    const parent = open.length > 0 ? open[open.length - 1] : undefined;
    if (parent !== undefined) nodes[parent] = (nodes[parent] ?? 0) + 1;
    nodes.push(kind);
    if (NODE_KINDS[kind]?.isLeaf) {
      if (NODE_KINDS[kind].type.endsWith("identifier") && --namesLeft < 0) return false;
      while (!(more = cursor.gotoNextSibling()) && open.pop() !== undefined) cursor.gotoParent();
    } else {
      if (!cursor.gotoFirstChild()) return false;
      deepest = Math.max(deepest, open.push(nodes.push(0) - 1));
    }
  }
  return { nodes: way.length > 0 ? nodes.slice(1, -1) : nodes.slice(), depth: deepest + 1 };
}
