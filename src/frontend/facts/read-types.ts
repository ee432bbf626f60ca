import { TYPE_KEYWORDS } from "../syntax/keywords.js";
import type { SyntaxNode } from "../syntax/filling.js";
import type { Name, Parameter, TypeSyntax } from "./code.js";
import type { TemplateParameter } from "./facts.js";
import { readExpression } from "./read-expressions.js";
import { readName } from "./read-names.js";
import { childOfType, namedChildren, placed, textOf, tokensOf } from "./nodes.js";

const MODIFIERS = new Set(["storage_class_specifier", "type_qualifier", "virtual", "explicit_function_specifier"]);
export const TYPE_DEFINITIONS = new Set(["struct_specifier", "class_specifier", "union_specifier", "enum_specifier"]);
const TYPE_SPECIFIERS = new Set([
  ...TYPE_DEFINITIONS,
  "primitive_type",
  "sized_type_specifier",
  "type_identifier",
  "qualified_identifier",
  "template_type",
  "dependent_type",
  "placeholder_type_specifier",
  "decltype",
]);
const CLASS_NAMES = new Set(["type_identifier", "template_type", "qualified_identifier"]);

const NO_SPECIFIERS: string[] = [];

/** A declaration, split where its declarators begin. */
export interface Specified {
  type: TypeSyntax;
  typeNode: SyntaxNode | undefined;
  specifiers: string[];
  rest: readonly SyntaxNode[];
}

export interface Declarator {
  /** Absent in an abstract declarator. */
  nameNode?: SyntaxNode;
  type: TypeSyntax;
  /** The parameters and what follows them, when the thing declared is a function. */
  functionNode?: SyntaxNode;
}

/** The name of a class or enum. One without a name is called after its position, which no identifier can be. */
export function nameOfTypeDefinition(node: SyntaxNode): Name {
  const candidate = node.children.find((child) => child.named || child.type === ":");
  return candidate?.last.text && CLASS_NAMES.has(candidate.type)
    ? readName(candidate)
    : { name: `(unnamed ${node.first.start})` };
}

/** One spelling for each type: `long unsigned int` is `unsigned long`. */
function builtinName(words: string[]): string {
  const base = words.find((word) => !["signed", "unsigned", "long", "short", "int"].includes(word));
  const size = words.filter((word) => word === "long" || word === "short");
  const sign = words.find((word) => word === "unsigned" || (word === "signed" && base === "char"));
  return [sign, ...size, base ?? (size.length > 0 ? undefined : "int")].filter(Boolean).join(" ");
}

export function readTypeSpecifier(node: SyntaxNode): TypeSyntax {
  if (TYPE_DEFINITIONS.has(node.type)) return { kind: "named", name: nameOfTypeDefinition(node) };
  switch (node.type) {
    case "placeholder_type_specifier":
      return { kind: "auto" };
    case "decltype":
      return { kind: "decltype", operand: readExpression(node.children[2] ?? node) };
    case "dependent_type":
      return readTypeSpecifier(node.children[1] ?? node);
    case "sized_type_specifier":
      return { kind: "builtin", name: builtinName(tokensOf(node).map(({ text }) => text)) };
  }
  const { text } = node.first;
  if (node.type === "primitive_type" && TYPE_KEYWORDS.has(text)) return { kind: "builtin", name: text };
  return text === "" ? { kind: "unknown" } : { kind: "named", name: readName(node) };
}

export function readSpecifiers(children: readonly SyntaxNode[]): Specified {
  let specifiers = NO_SPECIFIERS;
  let typeNode: SyntaxNode | undefined;
  let isConst = false;
  let isVolatile = false;
  let index = 0;
  for (let child; (child = children[index]); index++) {
    const { text } = child.first;
    if (!MODIFIERS.has(child.type)) {
      if (!typeNode && TYPE_SPECIFIERS.has(child.type) && !namesConversion(child)) typeNode = child;
      else if (child.type !== "typedef") break;
    } else if (text === "const") isConst = true;
    else if (text === "volatile") isVolatile = true;
    else specifiers = specifiers.concat(text);
  }
  const type: TypeSyntax = typeNode ? readTypeSpecifier(typeNode) : { kind: "builtin", name: "void" };
  if (isConst) type.const = true;
  if (isVolatile) type.volatile = true;
  return { type, typeNode, specifiers, rest: children.slice(index) };
}

function conversionIn(node: SyntaxNode | undefined): SyntaxNode | undefined {
  if (node?.type === "qualified_identifier") return conversionIn(node.children.at(-1));
  return node?.type === "operator_cast" ? node : undefined;
}

const namesConversion = (node: SyntaxNode): boolean => conversionIn(node) !== undefined;

const innerDeclarator = (node: SyntaxNode): SyntaxNode | undefined =>
  node.children.find((child) => child.named && child.type !== "type_qualifier");

/** Wraps the base type in each `*`, `&`, `[]` and `()`, from the outside in, down to the name. */
export function readDeclarator(node: SyntaxNode | undefined, type: TypeSyntax, functionNode?: SyntaxNode): Declarator {
  if (!node || node.children.length === 0) return { nameNode: node, type, functionNode };
  const leading = node.children[0]?.named && node.children[0].type !== "parameter_list" ? node.children[0] : undefined;
  switch (node.type) {
    case "pointer_declarator":
    case "abstract_pointer_declarator": {
      const pointer: TypeSyntax = { kind: "pointer", to: type };
      for (let index = 1, child; (child = node.children[index]); index++)
        if (child.type === "type_qualifier" && (child.first.text === "const" || child.first.text === "volatile"))
          pointer[child.first.text] = true;
      return readDeclarator(innerDeclarator(node), pointer);
    }
    case "abstract_reference_declarator":
    case "reference_declarator":
      // A pack of pointers is shown to the grammar as one of references.
      if (node.first.text === "*") return readDeclarator(innerDeclarator(node), { kind: "pointer", to: type });
      return readDeclarator(innerDeclarator(node), {
        kind: "reference",
        to: type,
        rvalue: node.first.text === "&&" || undefined,
      });
    case "abstract_array_declarator":
    case "array_declarator": {
      const size = node.children.at(-2);
      return readDeclarator(leading, { kind: "array", to: type, size: size?.named ? textOf(size) : undefined });
    }
    case "abstract_function_declarator":
    case "function_declarator": {
      const trailing = childOfType(node, "trailing_return_type")?.children[1];
      return readDeclarator(
        leading,
        { kind: "function", returns: trailing ? readTypeDescriptor(trailing) : type },
        node,
      );
    }
    case "abstract_parenthesized_declarator":
    case "parenthesized_declarator":
    case "variadic_declarator":
      return readDeclarator(innerDeclarator(node), type, functionNode);
  }
  const conversion = conversionIn(node);
  if (!conversion) return { nameNode: node, type, functionNode };
  const target = readSpecifiers(conversion.children.slice(1));
  return { ...readDeclarator(target.rest[0], target.type), nameNode: node };
}

export function readTypeDescriptor(node: SyntaxNode): TypeSyntax {
  const { type, rest } = readSpecifiers(node.children);
  return readDeclarator(rest[0], type).type;
}

function readParameter(node: SyntaxNode): Parameter {
  if (!node.named) return placed(node, { name: "", type: { kind: "unknown" }, variadic: true });
  const { type: base, rest } = readSpecifiers(node.children);
  const { nameNode, type } = readDeclarator(rest[0]?.named ? rest[0] : undefined, base);
  const defaultNode = node.type === "optional_parameter_declaration" ? rest.at(-1) : undefined;
  return placed(node, {
    name: nameNode?.last.text ?? "",
    type,
    default: defaultNode && readExpression(defaultNode),
    variadic: node.type === "variadic_parameter_declaration",
  });
}

export function readParameters(list: SyntaxNode | undefined): Parameter[] {
  const nodes = list?.children.filter((child) => child.named || child.type === "...") ?? [];
  const only = nodes[0];
  return only && nodes.length === 1 && only.first === only.last && only.first.text === "void"
    ? []
    : nodes.map(readParameter);
}

export function readTemplateParameters(list: SyntaxNode | undefined): string[] {
  return namedChildren(list).map((parameter) => {
    if (!/type_parameter|template_template/.test(parameter.type)) return readParameter(parameter).name;
    const inner = parameter.type.startsWith("template_template") ? parameter.children.at(-1) : parameter;
    const name = inner?.children.find((child) => child.type === "type_identifier" || child.type === "=");
    return name?.named ? name.first.text : "";
  });
}

export function readTemplateParameter(node: SyntaxNode): TemplateParameter {
  const written = node.type.startsWith("optional") ? node.children.at(-1) : undefined;
  const isPack = node.type.startsWith("variadic") || undefined;
  if (/type_parameter|template_template/.test(node.type))
    return { isPack, default: written && readTypeSpecifier(written) };
  return { isPack, default: written && { kind: "value", text: textOf(written) }, type: readParameter(node).type };
}
