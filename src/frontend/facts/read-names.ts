import type { SyntaxNode } from "../syntax/filling.js";
import { CONVERSION_FUNCTION } from "../syntax/keywords.js";
import type { Name, TypeSyntax } from "./code.js";
import { namedChildren, textOf } from "./nodes.js";
import { readTypeDescriptor } from "./read-types.js";

/** A part of a name that lookup cannot follow, such as `decltype(x)::`. */
export const COMPUTED = "?";

export { CONVERSION_FUNCTION };

function readTemplateArgument(node: SyntaxNode): TypeSyntax {
  if (node.type === "type_descriptor") return readTypeDescriptor(node);
  return node.type === "parameter_pack_expansion" ? { kind: "unknown" } : { kind: "value", text: textOf(node) };
}

export function readName(node: SyntaxNode | undefined, qualifier?: Name): Name {
  if (!node) return { name: COMPUTED, qualifier };
  const { children } = node;
  if (children.length === 0) return { name: node.first.text, args: undefined, qualifier };
  switch (node.type) {
    case "qualified_identifier":
    case "nested_namespace_specifier": {
      const scope = children[0]?.type === "::" ? { name: "" } : readName(children[0], qualifier);
      return readName(children.at(-1), scope);
    }
    case "template_type":
    case "template_function":
    case "template_method":
      return { name: node.first.text, args: namedChildren(children[1]).map(readTemplateArgument), qualifier };
    case "dependent_name":
      return readName(children.at(-1), qualifier);
    case "destructor_name":
      return { name: `~${node.last.text}`, qualifier };
    case "operator_cast":
      return { name: CONVERSION_FUNCTION, qualifier };
    default:
      return { name: COMPUTED, qualifier };
  }
}
