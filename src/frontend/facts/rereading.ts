/** Where the grammar has seen types and parameters, and the code may mean values. */

import type { SyntaxNode } from "../syntax/filling.js";
import type { Expression } from "./code.js";
import { callOf, readExpression } from "./read-expressions.js";
import { childOfType, placed, namedChildren } from "./nodes.js";
import { readTypeSpecifier } from "./read-types.js";

const TYPE_NAMES = new Set(["type_identifier", "qualified_identifier", "template_type"]);

/** Reads a parameter or type such as `a`, `f(x)` or `a * b` as the expression that it may really be. */
export function asExpression(node: SyntaxNode): Expression | undefined {
  const head = node.children[0];
  if (!head || node.children.length > 2) return undefined;
  if (TYPE_NAMES.has(head.type)) return applied(readExpression(head), node.children[1], node);
  // `int(x)`
  const call = /^(primitive|sized)_type/.test(head.type) && applied(readExpression(head), node.children[1], node);
  return call && call.kind === "call"
    ? placed(node, { kind: "construct", type: readTypeSpecifier(head), args: call.args })
    : undefined;
}

function applied(left: Expression, declarator: SyntaxNode | undefined, whole: SyntaxNode): Expression | undefined {
  if (!declarator) return left;
  const [first, second] = declarator.children;
  const inner = first?.named && first.type !== "parameter_list" ? applied(left, first, whole) : left;
  switch (declarator.type) {
    case "abstract_function_declarator": {
      const args = asArguments(childOfType(declarator, "parameter_list"));
      return inner && args && callOf(whole, inner, args);
    }
    case "abstract_array_declarator": {
      const index = declarator.children.at(-2);
      return inner && index?.named
        ? placed(whole, { kind: "index", object: inner, index: readExpression(index) })
        : undefined;
    }
    case "parenthesized_declarator":
      return second?.type === "identifier" ? callOf(whole, left, [readExpression(second)]) : undefined;
    case "pointer_declarator":
    case "reference_declarator":
      if (!second?.type.endsWith("identifier")) return undefined;
      return placed(whole, { kind: "binary", op: declarator.first.text, left, right: readExpression(second) });
    default:
      return undefined;
  }
}

/** The parameters of `T a(b, c)` as arguments, or undefined when one can only be a parameter. */
export function asArguments(list: SyntaxNode | undefined): Expression[] | undefined {
  const args = namedChildren(list).map(asExpression);
  return args.every((argument) => argument !== undefined) ? args : undefined;
}
