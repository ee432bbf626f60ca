import type {
  Body,
  Capture,
  Expression,
  Initializer,
  LocalVariable,
  MemberInitializer,
  Name,
  Parameter,
  Signature,
  Statement,
  StatementOf,
  TypeSyntax,
} from "./code.js";
import type { Span } from "../syntax/token.js";

/** The fields of each packed record. The compiler refuses a table that lacks a field of its type. */

interface Records {
  span: Span;
  name: Name;
  type: TypeSyntax;
  expression: Expression;
  statement: Statement;
  capture: Capture;
  parameter: Parameter;
  variable: LocalVariable;
  handler: StatementOf<"try">["handlers"][number];
  initializer: Initializer;
  memberInitializer: MemberInitializer;
  signature: Signature;
  body: Body;
}

/** What can be packed, by its name. */
export interface Packable extends Records {
  mentions: string[];
}

/** `start` and `end` are offsets. Any other field may be absent, and a flag that is false is. */
export type FieldType = "start" | "end" | "flag" | "text" | "text[]" | keyof Records | `${keyof Records}[]`;

type Fields<Value, Given = never> = Record<Exclude<keyof Value, Given | "kind">, FieldType>;
type KindsOf<Value> = Value extends { kind: infer Kind extends string } ? Kind : never;
type Variants<Value, Given> = { [Kind in KindsOf<Value>]: Fields<Value & { kind: Kind }, Given> };

export interface RecordLayout {
  fields: Record<string, FieldType>;
  /** For a union: the further fields of each `kind`. */
  kinds?: Record<string, Record<string, FieldType>>;
}

const SPAN = { start: "start", end: "end" } as const;
const NODE = { ...SPAN, inMacro: "flag" } as const;
const NAME = { name: "text", args: "type[]", qualifier: "name" } as const;
const INITIALIZER = { ...NODE, style: "text", args: "expression[]" } as const;
const OPERATION = { op: "text", left: "expression", right: "expression" } as const;
const VALUE = { value: "expression" } as const;

const TYPES: Variants<TypeSyntax, "const" | "volatile"> = {
  builtin: { name: "text" },
  named: { name: "name" },
  auto: {},
  decltype: { operand: "expression" },
  pointer: { to: "type" },
  reference: { to: "type", rvalue: "flag" },
  array: { to: "type", size: "text" },
  function: { returns: "type" },
  value: { text: "text" },
  unknown: {},
};

const EXPRESSIONS: Variants<Expression, keyof typeof NODE | "parenthesized"> = {
  name: NAME,
  literal: { type: "text", text: "text" },
  this: {},
  member: { object: "expression", arrow: "flag", member: "name" },
  call: { callee: "expression", args: "expression[]" },
  construct: { type: "type", args: "expression[]" },
  list: { items: "expression[]" },
  new: { type: "type", args: "expression[]", placement: "expression[]", array: "flag", size: "expression" },
  delete: { operand: "expression" },
  unary: { op: "text", operand: "expression", postfix: "flag" },
  binary: OPERATION,
  assign: OPERATION,
  conditional: { condition: "expression", then: "expression", else: "expression" },
  index: { object: "expression", index: "expression" },
  cast: { style: "text", type: "type", operand: "expression" },
  unevaluated: { op: "text", operand: "expression", type: "type" },
  lambda: {
    defaultCapture: "text",
    captures: "capture[]",
    parameters: "parameter[]",
    body: "statement",
    returns: "type",
  },
  other: { parts: "expression[]" },
};

const STATEMENTS: Variants<Statement, keyof typeof NODE> = {
  block: { body: "statement[]" },
  expression: { expression: "expression" },
  declaration: { variables: "variable[]" },
  if: { init: "statement", condition: "expression", then: "statement", else: "statement", constexpr: "flag" },
  loop: { style: "text", init: "statement", condition: "expression", step: "expression", body: "statement" },
  "range-for": { init: "statement", variable: "variable", range: "expression", body: "statement" },
  switch: { init: "statement", condition: "expression", body: "statement" },
  case: VALUE,
  label: {},
  goto: {},
  break: {},
  continue: {},
  return: VALUE,
  throw: VALUE,
  co_return: VALUE,
  co_yield: VALUE,
  try: { body: "statement", handlers: "handler[]" },
  alias: { name: "text", type: "type" },
  using: { target: "name", directive: "flag" },
  prototype: { name: "text", returns: "type", parameters: "parameter[]", declaratorSpan: "span", specifiers: "text[]" },
  unread: {},
};

export const RECORDS: { [Key in keyof Records]: RecordLayout & { fields: Fields<Records[Key]> } } = {
  span: { fields: SPAN },
  name: { fields: NAME },
  type: { fields: { const: "flag", volatile: "flag" }, kinds: TYPES },
  expression: { fields: { ...NODE, parenthesized: "flag" }, kinds: EXPRESSIONS },
  statement: { fields: NODE, kinds: STATEMENTS },
  capture: { fields: { name: "text", byReference: "flag", value: "expression" } },
  parameter: { fields: { ...NODE, name: "text", type: "type", default: "expression", variadic: "flag" } },
  variable: {
    fields: {
      ...NODE,
      typeSpan: "span",
      nameSpan: "span",
      declaratorSpan: "span",
      sharesDeclaration: "flag",
      name: "text",
      type: "type",
      specifiers: "text[]",
      initializer: "initializer",
      bindings: "text[]",
    },
  },
  handler: { fields: { parameter: "parameter", body: "statement" } },
  initializer: { fields: INITIALIZER },
  memberInitializer: { fields: { ...INITIALIZER, target: "name" } },
  signature: { fields: { returns: "type", parameters: "parameter[]" } },
  body: { fields: { initializers: "memberInitializer[]", block: "statement" } },
};
