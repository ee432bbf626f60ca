import { wordSet } from "../syntax/keywords.js";
import type { SyntaxNode } from "../syntax/filling.js";
import type { Body, MemberInitializer, Signature, Statement } from "./code.js";
import type { Declaree } from "./read-declarators.js";
import { readInitializer } from "./read-expressions.js";
import type { FunctionFact } from "./facts.js";
import { readName } from "./read-names.js";
import { childOfType, namedChildren, placed, textOf } from "./nodes.js";
import type { Packed, Packer } from "./packing.js";
import { readStatement } from "./read-statements.js";
import { addTraits } from "./traits.js";
import { readParameters, TYPE_DEFINITIONS } from "./read-types.js";
import { type Code, codeOf } from "./walk.js";

type FunctionParts = Pick<FunctionFact, "signature" | "body" | "bodyStart" | "mentions" | "qualifiers">;

/** What the rest of a file needs to know of a stretch of code. */
export interface NamesInCode {
  identifiers: Set<string>;
  /** The classes and enums that it defines. */
  localTypes: SyntaxNode[];
}

const IDENTIFIERS = wordSet("identifier field_identifier type_identifier namespace_identifier statement_identifier");

export const noNames = (): NamesInCode => ({ identifiers: new Set(), localTypes: [] });

export function collectNames(children: readonly SyntaxNode[], found: NamesInCode): NamesInCode {
  for (let index = 0, child; (child = children[index]); index++) {
    if (!child.named) continue;
    if (child.children.length === 0) {
      if (IDENTIFIERS.has(child.type)) found.identifiers.add(child.first.text);
    } else if (child.last.text === "}" && TYPE_DEFINITIONS.has(child.type)) {
      found.localTypes.push(child);
    } else {
      collectNames(child.children, found);
    }
  }
  return found;
}

export function packMentions(
  { identifiers }: NamesInCode,
  code: Code[],
  packer: Packer,
  owner?: Signature & { block: Statement },
): Packed<string[]> {
  addTraits(identifiers, code, owner);
  return packer.pack("mentions", Array.from(identifiers));
}

function readMemberInitializer(node: SyntaxNode): MemberInitializer {
  const { style, args } = readInitializer(node.children.slice(1, 2)) ?? { style: "parentheses", args: [] };
  return placed(node, { target: readName(node.children[0]), style, args });
}

function readBody(tail: readonly SyntaxNode[]): Body | undefined {
  const block = tail.find(({ type }) => type === "compound_statement" || type === "try_statement");
  if (!block) return undefined;
  const list = (block.type === "try_statement" ? tail.concat(block.children) : tail).find(
    ({ type }) => type === "field_initializer_list",
  );
  return { initializers: namedChildren(list).map(readMemberInitializer), block: readStatement(block) };
}

const isQualifier = ({ type }: SyntaxNode): boolean =>
  type === "type_qualifier" || type === "ref_qualifier" || type === "virtual_specifier";

/** Adds the identifiers and local types of the body to `found`. */
export function readFunction(
  { type, functionNode, tail }: Declaree,
  packer: Packer,
  found: NamesInCode,
): FunctionParts {
  const parameterList = functionNode && childOfType(functionNode, "parameter_list");
  const signature: Signature = {
    returns: type.kind === "function" ? type.returns : type,
    parameters: readParameters(parameterList),
  };
  const qualifiers = functionNode?.children.filter(isQualifier).map(textOf) ?? [];
  if (tail[0]?.first.text === "=") qualifiers.push("pure");
  const special = tail[0]?.first.notes?.find((note) => note.startsWith("="));
  if (special) qualifiers.push(special.slice(1));

  const body = special === "=delete" ? undefined : readBody(tail);
  const hasDefaults = signature.parameters.some((parameter) => parameter.default);
  if (hasDefaults)
    collectNames(
      namedChildren(parameterList).filter(({ type }) => type === "optional_parameter_declaration"),
      found,
    );
  collectNames(tail, found);
  const written = body && !special ? { ...signature, block: body.block } : undefined;
  return {
    signature: packer.pack("signature", signature),
    qualifiers: qualifiers.length > 0 ? qualifiers.slice() : undefined,
    body: body && packer.pack("body", body),
    bodyStart: body && (body.initializers[0] ?? body.block).start,
    mentions: body || hasDefaults ? packMentions(found, body ? codeOf(body) : [], packer, written) : undefined,
  };
}
