import type { Token } from "../syntax/token.js";
import type { SyntaxNode } from "../syntax/tree.js";
import type { Capture, CastStyle, Expression, ExpressionOf, Initializer } from "./code.js";
import { readName } from "./names.js";
import { childOfType, namedChildren, placed } from "./nodes.js";
import { readStatement } from "./statements.js";
import { readParameters, readTypeDescriptor, readTypeSpecifier } from "./types.js";

const NAMED_CASTS: readonly CastStyle[] = ["static_cast", "const_cast", "reinterpret_cast", "dynamic_cast"];

/** Rules never need the whole of a long literal. */
const LONGEST_LITERAL = 80;

function literalType({ kind, text }: Token): ExpressionOf<"literal">["type"] {
  if (kind === "string" || kind === "character") return kind;
  if (kind === "word") return text === "nullptr" ? "null" : "boolean";
  return (/^0x/i.test(text) ? /[.p]/i : /^[\d']*(\.|e[-+\d])/i).test(text) ? "floating" : "integer";
}

export function readArguments(list: SyntaxNode | undefined): Expression[] {
  return namedChildren(list).map(readExpression);
}

/** `nodes` are what follows a declarator: `= value`, `(args)` or `{args}`. */
export function readInitializer(nodes: readonly SyntaxNode[]): Initializer | undefined {
  const [opening, value] = [nodes[0], nodes.at(-1)];
  if (!opening || !value || value.type === "bitfield_clause") return undefined;
  const extent = { first: opening.first, last: value.last };
  if (value.type === "argument_list") return placed(extent, { style: "parentheses", args: readArguments(value) });
  if (value.type === "initializer_list") return placed(extent, { style: "braces", args: readArguments(value) });
  return placed(extent, { style: "equals", args: [readExpression(value)] });
}

export function readExpression(node: SyntaxNode): Expression {
  const part = (index: number): Expression => {
    const child = node.children.at(index);
    return child ? readExpression(child) : placed(node, { kind: "other", parts: [] });
  };
  const operator = (index: number): string => node.children[index]?.first.text ?? "";

  switch (node.type) {
    case "identifier":
      return placed(node, { kind: "name", name: node.first.text });
    case "type_identifier":
    case "qualified_identifier":
    case "template_type":
    case "template_function":
      return placed(node, { kind: "name", ...readName(node) });
    case "number_literal":
    case "string_literal":
    case "true":
    case "false":
    case "null":
      return placed(node, {
        kind: "literal",
        type: literalType(node.first),
        text: node.first.text.slice(0, LONGEST_LITERAL),
      });
    case "this":
      return placed(node, { kind: "this" });
    case "parenthesized_expression": {
      const inner = part(1);
      inner.parenthesized = true;
      return inner;
    }
    case "field_expression":
      return placed(node, {
        kind: "member",
        object: part(0),
        arrow: operator(1) === "->",
        member: readName(node.children[2]),
      });
    case "call_expression":
      return readCall(node);
    case "binary_expression":
    case "comma_expression":
      return placed(node, { kind: "binary", op: operator(1), left: part(0), right: part(2) });
    case "assignment_expression":
      return placed(node, { kind: "assign", op: operator(1), left: part(0), right: part(2) });
    case "unary_expression":
    case "pointer_expression":
    case "co_await_expression":
    case "update_expression": {
      const isPostfix = node.children[0]?.named ?? false;
      return placed(node, { kind: "unary", op: operator(isPostfix ? 1 : 0), operand: part(isPostfix ? 0 : 1) });
    }
    case "conditional_expression":
      return placed(node, {
        kind: "conditional",
        condition: part(0),
        then: part(node.children.length > 4 ? 2 : 0),
        else: part(-1),
      });
    case "subscript_expression": {
      const index = readArguments(node.children[1])[0] ?? part(Infinity);
      return placed(node, { kind: "index", object: part(0), index });
    }
    case "cast_expression":
      return readCast(node, part(-1));
    case "initializer_list":
      return placed(node, { kind: "list", items: readArguments(node) });
    case "initializer_pair":
      return part(-1);
    case "compound_literal_expression":
      return readCompoundLiteral(node);
    case "new_expression":
      return readNew(node);
    case "delete_expression":
      return placed(node, { kind: "delete", operand: part(-1) });
    case "sizeof_expression": {
      const type = childOfType(node, "type_descriptor");
      const operand = type || childOfType(node, "...") ? undefined : part(-1);
      return placed(node, {
        kind: "unevaluated",
        op: node.first.text,
        operand,
        type: type && readTypeDescriptor(type),
      });
    }
    case "requires_expression":
    case "requires_clause":
      return placed(node, { kind: "unevaluated", op: "requires" });
    case "lambda_expression":
      return readLambda(node);
    case "compound_statement": {
      // GNU's statement expression runs at once, as a lambda that is called does.
      const callee = placed(node, {
        kind: "lambda",
        defaultCapture: "&",
        captures: [],
        parameters: [],
        body: readStatement(node),
      });
      return placed(node, { kind: "call", callee, args: [] });
    }
    default:
      return placed(node, { kind: "other", parts: readArguments(node) });
  }
}

function readCall(node: SyntaxNode): Expression {
  const [target = node, list] = node.children;
  const args = readArguments(list);
  if (target.type === "primitive_type")
    return placed(node, { kind: "construct", type: readTypeSpecifier(target), args });
  const callee = readExpression(target);
  const style = callee.kind === "name" ? NAMED_CASTS.find((cast) => cast === callee.name) : undefined;
  const type = callee.kind === "name" ? callee.args?.[0] : undefined;
  if (style && type && args[0]) return placed(node, { kind: "cast", style, type, operand: args[0] });
  return placed(node, { kind: "call", callee, args });
}

/** The grammar cannot tell `(a) & b` from a cast. A bare name that does not end in `_t` is taken for a value. */
function readCast(node: SyntaxNode, operand: Expression): Expression {
  const descriptor = node.children[1] ?? node;
  const type = readTypeDescriptor(descriptor);
  const isOperator = operand.kind === "unary" && !operand.parenthesized && /^[-+*&]$/.test(operand.op);
  const left = isOperator && !descriptor.last.text.endsWith("_t") ? asExpression(descriptor) : undefined;
  if (left && operand.kind === "unary")
    return placed(node, { kind: "binary", op: operand.op, left, right: operand.operand });
  return placed(node, { kind: "cast", style: "c", type, operand });
}

/** Reads a parameter or type such as `a`, `f(x)` or `a * b` as the expression that it may really be. */
export function asExpression(node: SyntaxNode): Expression | undefined {
  const [head, declarator, ...more] = node.children;
  if (!head || more.length > 0 || !/^(type_identifier|qualified_identifier|template_type)$/.test(head.type))
    return undefined;
  return applied(readExpression(head), declarator, node);
}

function applied(left: Expression, declarator: SyntaxNode | undefined, whole: SyntaxNode): Expression | undefined {
  if (!declarator) return left;
  const [first, second] = declarator.children;
  const inner = first?.named && first.type !== "parameter_list" ? applied(left, first, whole) : left;
  switch (declarator.type) {
    case "abstract_function_declarator": {
      const args = asArguments(childOfType(declarator, "parameter_list"));
      return inner && args && placed(whole, { kind: "call", callee: inner, args });
    }
    case "abstract_array_declarator": {
      const index = declarator.children.at(-2);
      return inner && index?.named
        ? placed(whole, { kind: "index", object: inner, index: readExpression(index) })
        : undefined;
    }
    case "parenthesized_declarator":
      return second?.type === "identifier"
        ? placed(whole, { kind: "call", callee: left, args: [readExpression(second)] })
        : undefined;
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

function readCompoundLiteral(node: SyntaxNode): Expression {
  const [typeNode = node] = namedChildren(node);
  const args = readArguments(node.children.at(-1));
  if (typeNode.first.text === "") return placed(node, { kind: "list", items: args });
  const type = typeNode.type === "type_descriptor" ? readTypeDescriptor(typeNode) : readTypeSpecifier(typeNode);
  return placed(node, { kind: "construct", type, args });
}

function readNew(node: SyntaxNode): Expression {
  const parts = namedChildren(node);
  const placement = parts[0]?.type === "argument_list" ? readArguments(parts.shift()) : undefined;
  const [typeNode = node, ...rest] = parts;
  const args = readArguments(rest.find((part) => part.type !== "new_declarator"));
  const array = rest[0]?.type === "new_declarator";
  const [length] = array && rest[0] ? namedChildren(rest[0]) : [];
  const size = length && readExpression(length);
  return placed(node, { kind: "new", type: readTypeSpecifier(typeNode), args, placement, array, size });
}

function readLambda(node: SyntaxNode): Expression {
  const captures: Capture[] = [];
  let defaultCapture: string | undefined;
  let byReference = false;
  for (const part of node.children[0]?.children ?? []) {
    if (part.type === "lambda_default_capture") defaultCapture = part.first.text;
    else if (part.type === "lambda_capture_initializer") {
      const [name = part, value = part] = namedChildren(part);
      captures.push({ name: name.first.text, byReference: part.first.text === "&", value: readExpression(value) });
    } else if (part.named) captures.push({ name: part.first.text, byReference });
    byReference = part.type === "&";
  }
  const declarator = childOfType(node, "abstract_function_declarator");
  const trailing = declarator && childOfType(declarator, "trailing_return_type")?.children[1];
  return placed(node, {
    kind: "lambda",
    defaultCapture,
    captures,
    parameters: readParameters(declarator && childOfType(declarator, "parameter_list")),
    body: readStatement(node.children.at(-1) ?? node),
    returns: trailing && readTypeDescriptor(trailing),
  });
}
