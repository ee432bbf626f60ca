import type { SyntaxNode } from "../syntax/tree.js";
import type { Body, MemberInitializer, Signature } from "./code.js";
import type { Declaree } from "./declarators.js";
import { readInitializer } from "./expressions.js";
import type { FunctionFact } from "./facts.js";
import { readName } from "./names.js";
import { childOfType, namedChildren, placed, textOf } from "./nodes.js";
import type { Packed, Packer } from "./packing.js";
import { readStatement } from "./statements.js";
import type { WrittenFunction } from "./suspects/functions.js";
import { traitsOf } from "./traits.js";
import { readParameters, TYPE_DEFINITIONS } from "./types.js";
import { type Code, codeOf } from "./walk.js";

type FunctionParts = Pick<FunctionFact, "signature" | "body" | "mentions" | "qualifiers">;

/** What the rest of a file needs to know of a stretch of code. */
export interface Survey {
  identifiers: Set<string>;
  /** The classes and enums that it defines. */
  localTypes: SyntaxNode[];
}

export const emptySurvey = (): Survey => ({ identifiers: new Set(), localTypes: [] });

export function survey(node: SyntaxNode, found: Survey): Survey {
  if (node.children.length === 0) {
    if (node.type.endsWith("identifier")) found.identifiers.add(node.first.text);
  } else if (node.last.text === "}" && TYPE_DEFINITIONS.has(node.type)) {
    found.localTypes.push(node);
  } else {
    for (const child of node.children) survey(child, found);
  }
  return found;
}

export function packMentions(
  { identifiers }: Survey,
  code: Code[],
  packer: Packer,
  owner?: WrittenFunction,
): Packed<string[]> {
  return packer.pack([...identifiers, ...traitsOf(code, owner)]);
}

function readMemberInitializer(node: SyntaxNode): MemberInitializer {
  const { style, args } = readInitializer(node.children.slice(1, 2)) ?? { style: "parentheses", args: [] };
  return placed(node, { target: readName(node.children[0]), style, args });
}

function readBody(tail: readonly SyntaxNode[]): Body | undefined {
  const block = tail.find(({ type }) => type === "compound_statement" || type === "try_statement");
  if (!block) return undefined;
  const list = [...tail, ...block.children].find(({ type }) => type === "field_initializer_list");
  return { initializers: namedChildren(list).map(readMemberInitializer), block: readStatement(block) };
}

/** Adds the identifiers and local types of the body to `found`. */
export function readFunction(
  { type, nameNode, functionNode, tail }: Declaree,
  packer: Packer,
  found: Survey,
): FunctionParts {
  const parameterList = functionNode && childOfType(functionNode, "parameter_list");
  const signature: Signature = {
    returns: type.kind === "function" ? type.returns : type,
    parameters: readParameters(parameterList),
  };
  const qualifiers = namedChildren(functionNode)
    .filter((child) => child.type === "type_qualifier" || child.type === "virtual_specifier")
    .map(textOf);
  if (tail[0]?.first.text === "=") qualifiers.push("pure");
  const special = tail[0]?.first.notes?.find((note) => note.startsWith("="));
  if (special) qualifiers.push(special.slice(1));

  const parts: FunctionParts = { signature: packer.pack(signature) };
  if (qualifiers.length > 0) parts.qualifiers = qualifiers;
  const body = special === "=delete" ? undefined : readBody(tail);
  const withDefaults = namedChildren(parameterList).filter((child) => child.type === "optional_parameter_declaration");
  for (const node of [...withDefaults, ...tail]) survey(node, found);
  if (body) parts.body = packer.pack(body);
  const written = body && !special ? { ...signature, name: nameNode.last.text, block: body.block } : undefined;
  if (body || withDefaults.length > 0) parts.mentions = packMentions(found, body ? codeOf(body) : [], packer, written);
  return parts;
}
