import { copyWith, only } from "../../core/collections.js";
import { UNREAD_STATEMENT } from "../syntax/omissions.js";
import type { SyntaxNode } from "../syntax/filling.js";
import type { Expression, Initializer, LocalVariable, Statement } from "./code.js";
import { asVariable, type Declaree, declareesOf } from "./read-declarators.js";
import { readExpression, readInitializer } from "./read-expressions.js";
import { readName } from "./read-names.js";
import { childOfType, namedChildren, placed } from "./nodes.js";
import { readParameters, readSpecifiers, readTypeDescriptor } from "./read-types.js";

const KEYWORD_STATEMENTS = ["return", "throw", "co_return", "co_yield"] as const;
const JUMPS = ["goto", "break", "continue"] as const;

/** One statement. Where the syntax holds none or several, a block of them. */
export function readStatement(node: SyntaxNode): Statement {
  const body = readStatements(node);
  return only(body) ?? placed(node, { kind: "block", body });
}

function readStatements(node: SyntaxNode): Statement[] {
  const parts = namedChildren(node);
  const [first = node, second = node, third] = parts;
  const last = parts.at(-1) ?? node;
  switch (node.type) {
    case "expression_statement":
      if (node.first.text === UNREAD_STATEMENT) return [placed(node, { kind: "unread" })];
      return parts.map((part) => placed(node, { kind: "expression", expression: readExpression(part) }));
    case "declaration":
      return readDeclaration(node);
    case "compound_statement":
      return [placed(node, { kind: "block", body: parts.flatMap(readStatements) })];
    case "if_statement": {
      const { init, condition } = readCondition(first);
      const [then, constexpr] = [readStatement(second), node.children[1]?.type === "constexpr"];
      return [placed(node, { kind: "if", init, condition, then, else: third && readStatement(third), constexpr })];
    }
    case "init_statement":
    case "else_clause":
      return readStatements(first);
    case "switch_statement":
      return [placed(node, { kind: "switch", ...readCondition(first), body: readStatement(second) })];
    case "while_statement":
      return [placed(node, { kind: "loop", style: "while", ...readCondition(first), body: readStatement(second) })];
    case "do_statement":
      return [
        placed(node, { kind: "loop", style: "do", condition: readExpression(second), body: readStatement(first) }),
      ];
    case "for_statement":
      return [readFor(node, last)];
    case "for_range_loop":
      return readRangeFor(node, last);
    case "case_statement": {
      const value = node.first.text === "case" ? parts.shift() : undefined;
      const label = { first: node.first, last: (value ?? node.children[0] ?? node).last };
      return [placed(label, { kind: "case", value: value && readExpression(value) }), ...parts.flatMap(readStatements)];
    }
    case "labeled_statement":
      return [placed(first, { kind: "label" }), ...readStatements(last)];
    case "try_statement":
      return [readTry(node)];
    case "alias_declaration":
      return [placed(node, { kind: "alias", name: first.first.text, type: readTypeDescriptor(last) })];
    case "namespace_alias_definition":
      return [placed(node, { kind: "alias", name: first.first.text, type: { kind: "named", name: readName(last) } })];
    case "type_definition":
      return declareesOf(node, readSpecifiers(node.children)).map(({ nameNode, type }) =>
        placed(node, { kind: "alias", name: nameNode.last.text, type }),
      );
    case "using_declaration":
      return [placed(node, { kind: "using", target: readName(last), directive: node.children[1]?.named === false })];
    case "function_definition":
      // C++ has no local functions: this is a loop macro from outside, as in `list_for_each(x) { ... }`.
      return [placed(first, { kind: "unread" }), ...readStatements(last)];
  }
  const keyword = KEYWORD_STATEMENTS.find((word) => word === node.first.text);
  if (keyword) return [placed(node, { kind: keyword, value: parts[0] && readExpression(parts[0]) })];
  const jump = JUMPS.find((word) => word === node.first.text);
  return jump ? [placed(node, { kind: jump })] : [];
}

function localVariable(
  { nameNode, type, layout }: Declaree,
  specifiers: string[],
  initializer?: Initializer,
): LocalVariable {
  const isBinding = nameNode.type === "structured_binding_declarator";
  const bindings = isBinding ? namedChildren(nameNode).map((name) => name.first.text) : undefined;
  return copyWith(layout, { name: isBinding ? "" : nameNode.last.text, type, specifiers, initializer, bindings });
}

/** In a block, `T a(b);` is taken for a variable: local function declarations with unnamed parameters are rare. */
function readDeclaration(node: SyntaxNode): Statement[] {
  const specified = readSpecifiers(node.children);
  const { specifiers } = specified;
  const variables: LocalVariable[] = [];
  const prototypes: Statement[] = [];
  for (const declaree of declareesOf(node, specified)) {
    const { functionNode, type, nameNode, layout, tail } = declaree;
    const variable = specifiers.includes("extern") ? undefined : asVariable(declaree);
    if (variable) {
      variables.push(localVariable(variable.declaree, specifiers, variable.initializer));
    } else if (functionNode && type.kind === "function") {
      const parameters = readParameters(childOfType(functionNode, "parameter_list"));
      const { declaratorSpan } = layout;
      const name = nameNode.last.text;
      prototypes.push(
        placed(node, { kind: "prototype", name, returns: type.returns, parameters, declaratorSpan, specifiers }),
      );
    } else {
      variables.push(localVariable(declaree, specifiers, readInitializer(tail)));
    }
  }
  return variables.length > 0 ? [placed(node, { kind: "declaration", variables }), ...prototypes] : prototypes;
}

function readCondition(clause: SyntaxNode): { init?: Statement; condition: Expression } {
  const parts = namedChildren(clause);
  const value = parts.at(-1) ?? clause;
  const init = parts.length > 1 && parts[0] ? readStatement(parts[0]) : undefined;
  if (value.type !== "declaration") return { init, condition: readExpression(value) };
  const declared = readStatement(value);
  const variables = [init, declared].flatMap((statement) =>
    statement?.kind === "declaration" ? statement.variables : [],
  );
  return {
    init: placed(value, { kind: "declaration", variables }),
    condition: placed(value, { kind: "name", name: variables.at(-1)?.name ?? "" }),
  };
}

function readFor(node: SyntaxNode, body: SyntaxNode): Statement {
  const clauses: (SyntaxNode | undefined)[] = [];
  let clause = 0;
  for (const child of node.children.slice(2, -2)) {
    if (child.named) clauses[clause] = child;
    if (child.type === ";" || child.type === "declaration") clause++;
  }
  const [start, condition, step] = clauses;
  const init =
    start &&
    (start.type === "declaration"
      ? readStatement(start)
      : placed(start, { kind: "expression", expression: readExpression(start) }));
  return placed(node, {
    kind: "loop",
    style: "for",
    init,
    condition: condition && readExpression(condition),
    step: step && readExpression(step),
    body: readStatement(body),
  });
}

function readRangeFor(node: SyntaxNode, body: SyntaxNode): Statement[] {
  const colon = node.children.findIndex((child) => child.type === ":");
  const init = childOfType(node, "init_statement");
  const head = node.children.slice(init ? 3 : 2, colon);
  const [declaree] = declareesOf(
    { first: (head[0] ?? node).first, last: (head.at(-1) ?? node).last },
    readSpecifiers(head),
  );
  const range = node.children[colon + 1];
  if (!declaree || !range) return [placed(node, { kind: "unread" })];
  const variable = localVariable(declaree, []);
  return [
    placed(node, {
      kind: "range-for",
      init: init && readStatement(init),
      variable,
      range: readExpression(range),
      body: readStatement(body),
    }),
  ];
}

function readTry(node: SyntaxNode): Statement {
  const handlers = node.children
    .filter((child) => child.type === "catch_clause")
    .map((clause) => ({
      parameter: readParameters(clause.children[1])[0],
      body: readStatement(clause.children[2] ?? clause),
    }));
  return placed(node, { kind: "try", body: readStatement(childOfType(node, "compound_statement") ?? node), handlers });
}
