import type { SyntaxNode } from "../syntax/tree.js";
import type { Expression, Initializer, Layout } from "./code.js";
import { asArguments } from "./expressions.js";
import { childOfType, placed, spanOf } from "./nodes.js";
import { type Declarator, readDeclarator, type Specified } from "./types.js";

/** One of the things that a declaration declares. */
export interface Declaree extends Declarator {
  nameNode: SyntaxNode;
  layout: Layout;
  /** What follows the declarator: an initializer, or a function's body. */
  tail: readonly SyntaxNode[];
}

function splitAtCommas(nodes: readonly SyntaxNode[]): (readonly SyntaxNode[])[] {
  const groups: SyntaxNode[][] = [[]];
  for (const node of nodes) {
    if (node.type === ",") groups.push([]);
    else if (node.type !== ";") groups.at(-1)?.push(...(node.type === "init_declarator" ? node.children : [node]));
  }
  return groups;
}

export function declareesOf(
  declaration: Pick<SyntaxNode, "first" | "last">,
  { type, typeNode, rest }: Specified,
): Declaree[] {
  const groups = splitAtCommas(rest);
  const declarees: Declaree[] = [];
  for (const [node, ...tail] of groups) {
    if (!node || node.type === "bitfield_clause") continue;
    const { nameNode, type: declared, functionNode } = readDeclarator(node, type);
    if (!nameNode) continue;
    const layout = placed(declaration, {
      typeSpan: spanOf(typeNode ?? node),
      nameSpan: spanOf(nameNode),
      declaratorSpan: spanOf(node),
      sharesDeclaration: groups.length > 1 || undefined,
    });
    if (nameNode.first.inMacro || node.last.inMacro) layout.inMacro = true;
    declarees.push({ nameNode, type: declared, functionNode, layout, tail });
  }
  return declarees;
}

/** `T a(b);` reads as a function. This is the variable that it may be instead. */
export function asVariable(declaree: Declaree): { declaree: Declaree; initializer: Initializer } | undefined {
  const { functionNode, type, tail, layout } = declaree;
  const list = functionNode && childOfType(functionNode, "parameter_list");
  if (!list || type.kind !== "function" || tail.length > 0 || functionNode.children.at(-1) !== list) return undefined;
  const args = asArguments(list);
  if (!args?.length || (type.returns.kind === "builtin" && type.returns.name === "void")) return undefined;
  const declaratorSpan = { start: layout.declaratorSpan.start, end: layout.nameSpan.end };
  return {
    declaree: { ...declaree, type: type.returns, functionNode: undefined, layout: { ...layout, declaratorSpan } },
    initializer: placed(list, { style: "parentheses", args }),
  };
}

/** The grammar takes `T f(void (*callback)());` for a variable, with calls as its arguments. */
export function listsParameters(initializer: Initializer | undefined): boolean {
  const isPointerDeclarator = (node: Expression): boolean =>
    (node.kind === "call" || node.kind === "construct") &&
    node.args.length === 1 &&
    node.args[0]?.kind === "unary" &&
    /^[*&]$/.test(node.args[0].op);
  const isParameter = (node: Expression): boolean =>
    (node.kind === "call" && isPointerDeclarator(node.callee)) ||
    (node.kind === "index" && isPointerDeclarator(node.object));
  return initializer?.style === "parentheses" && initializer.args.some(isParameter);
}
