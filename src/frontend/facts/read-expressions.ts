import { looksLikeTypedef } from "../syntax/conventions.js";
import { NAMED_CASTS } from "../syntax/keywords.js";
import type { Token } from "../syntax/token.js";
import type { SyntaxNode } from "../syntax/filling.js";
import type { Capture, Expression, ExpressionOf, Initializer } from "./code.js";
import { readName } from "./read-names.js";
import { childOfType, namedChildren, placed } from "./nodes.js";
import { readStatement } from "./read-statements.js";
import { readParameters, readTypeDescriptor, readTypeSpecifier } from "./read-types.js";
import { detached } from "../syntax/words.js";
import { asExpression } from "./rereading.js";

function literalType({ kind, text }: Token): ExpressionOf<"literal">["type"] {
  if (kind === "string" || kind === "character") return kind;
  if (kind === "word") return text === "nullptr" ? "null" : "boolean";
  if (text.length === 1) return "integer";
  return (/^0x/i.test(text) ? /[.p]/i : /^[\d']*(\.|e[-+\d])/i).test(text) ? "floating" : "integer";
}

function literalOf(token: Token): Expression {
  const { start, end, inMacro, text } = token;
  return { kind: "literal", start, end, inMacro: inMacro || undefined, type: literalType(token), text: detached(text) };
}

function readArguments(list: SyntaxNode | undefined): Expression[] {
  return namedChildren(list).map(readExpression);
}

/** `nodes` are what follows a declarator: `= value`, `(args)` or `{args}`. */
export function readInitializer(nodes: readonly SyntaxNode[]): Initializer | undefined {
  const opening = nodes[0];
  const value = nodes[nodes.length - 1];
  if (!opening || !value || value.type === "bitfield_clause") return undefined;
  const extent = { first: opening.first, last: value.last };
  const isList = value.type === "argument_list" || value.type === "initializer_list";
  const style = !isList ? "equals" : value.first.text === "(" ? "parentheses" : "braces";
  const args = style === "equals" ? [readExpression(value)] : readArguments(value);
  return placed(extent, { style, args });
}

/** The expression that is a node's child. A negative index counts from the end. */
function part(node: SyntaxNode, index: number): Expression {
  const child = node.children[index < 0 ? node.children.length + index : index];
  return child ? readExpression(child) : placed(node, { kind: "other", parts: [] });
}

const operator = (node: SyntaxNode, index: number): string => node.children[index]?.first.text ?? "";

export function readExpression(node: SyntaxNode): Expression {
  switch (node.type) {
    case "identifier":
      return placed(node, { kind: "name", name: node.first.text, args: undefined, qualifier: undefined });
    case "call_expression":
      return readCall(node);
    case "field_expression":
      return placed(node, {
        kind: "member",
        object: part(node, 0),
        arrow: operator(node, 1) === "->",
        member: readName(node.children[2]),
      });
    case "number_literal":
    case "string_literal":
    case "true":
    case "false":
    case "null":
      return literalOf(node.first);
    case "binary_expression":
    case "comma_expression":
    case "assignment_expression": {
      const kind = node.type === "assignment_expression" ? "assign" : "binary";
      return placed(node, { kind, op: operator(node, 1), left: part(node, 0), right: part(node, 2) });
    }
    case "type_identifier":
    case "qualified_identifier":
    case "template_type":
    case "template_function": {
      const { name, args, qualifier } = readName(node);
      return placed(node, { kind: "name", name, args, qualifier });
    }
    case "unary_expression":
    case "pointer_expression":
    case "co_await_expression":
    case "update_expression": {
      const isPostfix = node.children[0]?.named ?? false;
      return placed(node, {
        kind: "unary",
        op: operator(node, isPostfix ? 1 : 0),
        operand: part(node, isPostfix ? 0 : 1),
        postfix: isPostfix || undefined,
      });
    }
    case "this":
      return placed(node, { kind: "this" });
    case "parenthesized_expression": {
      const inner = part(node, 1);
      inner.parenthesized = true;
      return inner;
    }
    case "conditional_expression":
      return placed(node, {
        kind: "conditional",
        condition: part(node, 0),
        then: part(node, node.children.length > 4 ? 2 : 0),
        else: part(node, -1),
      });
    case "subscript_expression": {
      const index = readArguments(node.children[1])[0] ?? part(node, Infinity);
      return placed(node, { kind: "index", object: part(node, 0), index });
    }
    case "cast_expression":
      return readCast(node, part(node, -1));
    case "initializer_list":
      return placed(node, { kind: "list", items: readArguments(node) });
    case "initializer_pair":
      return part(node, -1);
    case "compound_literal_expression":
      return readCompoundLiteral(node);
    case "new_expression":
      return readNew(node);
    case "delete_expression":
      return placed(node, { kind: "delete", operand: part(node, -1) });
    case "sizeof_expression": {
      const type = childOfType(node, "type_descriptor");
      const operand = type || childOfType(node, "...") ? undefined : part(node, -1);
      return placed(node, {
        kind: "unevaluated",
        op: node.first.text,
        operand,
        type: type && readTypeDescriptor(type),
      });
    }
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
  const target = node.children[0] ?? node;
  const args = readArguments(node.children[1]);
  if (target.type === "primitive_type")
    return placed(node, { kind: "construct", type: readTypeSpecifier(target), args });
  return callOf(node, readExpression(target), args);
}

/** A call, or the named cast that is written like one. */
export function callOf(node: SyntaxNode, callee: Expression, args: Expression[]): Expression {
  const type = callee.kind === "name" ? callee.args?.[0] : undefined;
  const style = type && callee.kind === "name" && NAMED_CASTS.find((cast) => cast === callee.name);
  if (style && args[0]) return placed(node, { kind: "cast", style, type, operand: args[0] });
  return placed(node, { kind: "call", callee, args });
}

/** The grammar cannot tell `(a) & b` from a cast. A name is taken for a value unless it is spelled like a type. */
function readCast(node: SyntaxNode, operand: Expression): Expression {
  const descriptor = node.children[1] ?? node;
  const type = readTypeDescriptor(descriptor);
  const isOperator = operand.kind === "unary" && !operand.parenthesized && /^[-+*&]$/.test(operand.op);
  const left = isOperator && !looksLikeTypedef(descriptor.last.text) ? asExpression(descriptor) : undefined;
  if (left && operand.kind === "unary")
    return placed(node, { kind: "binary", op: operand.op, left, right: operand.operand });
  // `(std::max)(a, b)` is a call. If the name is a type, the call `T(x)` means what the cast does.
  const callee = operand.parenthesized && descriptor.children.length === 1 ? asExpression(descriptor) : undefined;
  const list = node.children.at(-1)?.children[1];
  if (callee && list) return placed(node, { kind: "call", callee, args: betweenCommas(operand, list) });
  return placed(node, { kind: "cast", style: "c", type, operand });
}

/** The operands of the comma expression that was read from `node`. */
function betweenCommas(expression: Expression, node: SyntaxNode): Expression[] {
  if (node.type !== "comma_expression" || expression.kind !== "binary") return [expression];
  return [expression.left, ...betweenCommas(expression.right, node.children[2] ?? node)];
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
