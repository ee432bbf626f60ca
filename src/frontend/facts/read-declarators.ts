import type { SyntaxNode } from "../syntax/filling.js";
import type { Expression, Initializer, Layout } from "./code.js";
import { asArguments } from "./rereading.js";
import { childOfType, endOf, isInMacro, placed, spanOf, startOf } from "./nodes.js";
import { type Declarator, readDeclarator, type Specified } from "./read-types.js";

/** One declarator of a declaration, with its place and its initializer or body. */
export interface Declaree extends Declarator {
  nameNode: SyntaxNode;
  layout: Layout;
  /** What follows the declarator: an initializer, or a function's body. */
  tail: readonly SyntaxNode[];
}

/** One declarator, and what follows it up to the next comma. */
function declareeOf(
  declaration: Pick<SyntaxNode, "first" | "last">,
  { type, typeNode }: Specified,
  group: readonly SyntaxNode[],
  isShared: boolean,
): Declaree | undefined {
  const parts = group[0]?.type === "init_declarator" ? group[0].children.concat(group.slice(1)) : group;
  const node = parts[0];
  if (!node || node.type === "bitfield_clause") return undefined;
  const { nameNode, type: declared, functionNode } = readDeclarator(node, type);
  if (!nameNode) return undefined;
  const layout = {
    start: startOf(declaration),
    end: endOf(declaration),
    inMacro: nameNode.first.inMacro || node.last.inMacro || isInMacro(declaration),
    typeSpan: spanOf(typeNode ?? node),
    nameSpan: spanOf(nameNode),
    declaratorSpan: spanOf(node),
    sharesDeclaration: isShared || undefined,
  };
  return { nameNode, type: declared, functionNode, layout, tail: parts.slice(1) };
}

export function declareesOf(declaration: Pick<SyntaxNode, "first" | "last">, specified: Specified): Declaree[] {
  const { rest } = specified;
  const end = rest[rest.length - 1]?.type === ";" ? rest.length - 1 : rest.length;
  const declarees: Declaree[] = [];
  for (let from = 0, to = 0; to <= end; to++) {
    if (to < end && rest[to]?.type !== ",") continue;
    const declaree = declareeOf(declaration, specified, rest.slice(from, to), from > 0 || to < end);
    if (declaree) declarees.push(declaree);
    from = to + 1;
  }
  return declarees;
}

/** `T a(b);` reads as a function. This is the variable that it may be instead. */
export function asVariable(declaree: Declaree): { declaree: Declaree; initializer: Initializer } | undefined {
  const { functionNode, type, tail, layout } = declaree;
  const list = functionNode && childOfType(functionNode, "parameter_list");
  if (!list || type.kind !== "function" || tail.length > 0 || functionNode.children.at(-1) !== list) return undefined;
  const args = asArguments(list);
  const isVoid = type.returns.kind === "builtin" && type.returns.name === "void";
  // In `T a(int(b));` all may be parameters, and then they are.
  if (isVoid || !args?.some(({ kind }) => kind !== "construct")) return undefined;
  const declaratorSpan = { start: layout.declaratorSpan.start, end: layout.nameSpan.end };
  return {
    declaree: { ...declaree, type: type.returns, functionNode: undefined, layout: { ...layout, declaratorSpan } },
    initializer: placed(list, { style: "parentheses", args }),
  };
}

/** The grammar takes `T f(void (*callback)());` for a variable, with calls as its arguments. */
export function listsParameters(initializer: Initializer | undefined): boolean {
  if (initializer?.style !== "parentheses") return false;
  const isPointerDeclarator = (node: Expression): boolean =>
    (node.kind === "call" || node.kind === "construct") &&
    node.args.length === 1 &&
    node.args[0]?.kind === "unary" &&
    /^[*&]$/.test(node.args[0].op);
  const isParameter = (node: Expression): boolean =>
    (node.kind === "call" && isPointerDeclarator(node.callee)) ||
    (node.kind === "index" && isPointerDeclarator(node.object));
  return initializer.args.some(isParameter);
}
