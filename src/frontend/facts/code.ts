/** Types, expressions and statements as plain data. Names in them are as written: nothing is looked up yet. */
import type { Span } from "../syntax/token.js";

export interface Name {
  /** Also `~T`, `operator==`, and `operator cast` for any conversion function. */
  name: string;
  /** Template arguments. */
  args?: TypeSyntax[];
  /** What stands before the last `::`. An empty name is the global namespace. */
  qualifier?: Name;
}

export type TypeSyntax = { const?: boolean; volatile?: boolean } & (
  | { kind: "builtin"; name: string }
  | { kind: "named"; name: Name }
  | { kind: "auto" }
  | { kind: "decltype"; operand: Expression }
  | { kind: "pointer"; to: TypeSyntax }
  | { kind: "reference"; to: TypeSyntax; rvalue?: boolean }
  | { kind: "array"; to: TypeSyntax; size?: string }
  | { kind: "function"; returns: TypeSyntax }
  /** A template argument that is not a type. */
  | { kind: "value"; text: string }
  | { kind: "unknown" }
);

export interface Node extends Span {
  /** Its first or last token is written in a macro, so its span is not its own text. */
  inMacro?: boolean;
}

export type CastStyle = "c" | "static_cast" | "const_cast" | "reinterpret_cast" | "dynamic_cast";

export interface Capture {
  /** `this` for the object. */
  name: string;
  byReference?: boolean;
  value?: Expression;
}

export type Expression = Node & { parenthesized?: boolean } & (
    | ({ kind: "name" } & Name)
    | { kind: "literal"; type: "integer" | "floating" | "string" | "character" | "boolean" | "null"; text: string }
    | { kind: "this" }
    | { kind: "member"; object: Expression; arrow?: boolean; member: Name }
    /** Also `T(x)`: only lookup can tell a type from a function. */
    | { kind: "call"; callee: Expression; args: Expression[] }
    /** `T{x}` and `int(x)`. */
    | { kind: "construct"; type: TypeSyntax; args: Expression[] }
    | { kind: "list"; items: Expression[] }
    | {
        kind: "new";
        type: TypeSyntax;
        args: Expression[];
        placement?: Expression[];
        array?: boolean;
        size?: Expression;
      }
    | { kind: "delete"; operand: Expression }
    | { kind: "unary"; op: string; operand: Expression; postfix?: boolean }
    | { kind: "binary"; op: string; left: Expression; right: Expression }
    | { kind: "assign"; op: string; left: Expression; right: Expression }
    | { kind: "conditional"; condition: Expression; then: Expression; else: Expression }
    | { kind: "index"; object: Expression; index: Expression }
    | { kind: "cast"; style: CastStyle; type: TypeSyntax; operand: Expression }
    /** `sizeof`, `alignof`, `noexcept`, `typeid` and `requires`. */
    | { kind: "unevaluated"; op: string; operand?: Expression; type?: TypeSyntax }
    | {
        kind: "lambda";
        defaultCapture?: string;
        captures: Capture[];
        parameters: Parameter[];
        body: Statement;
        returns?: TypeSyntax;
      }
    /** Anything else, such as a fold, with the expressions inside it. */
    | { kind: "other"; parts: Expression[] }
  );

export type ExpressionOf<Kind extends Expression["kind"]> = Extract<Expression, { kind: Kind }>;

/** The span runs from `=`, `(` or `{` to the end. `= {a, b}` is `braces` with two arguments. */
export interface Initializer extends Node {
  style: "equals" | "parentheses" | "braces";
  args: Expression[];
}

export interface Parameter extends Node {
  /** Empty when it has none. */
  name: string;
  type: TypeSyntax;
  default?: Expression;
  /** A pack, or C's `...`. */
  variadic?: boolean;
}

/** Where the parts of a declaration are. Its own span is the whole of it, from the first specifier. */
export interface Layout extends Node {
  /** The type without `const`, `*` or `&`. */
  typeSpan: Span;
  /** With its qualifier. */
  nameSpan: Span;
  /** The name with its `*`, `&`, `[]` or parameters. */
  declaratorSpan: Span;
  /** `int a, b;` */
  sharesDeclaration?: boolean;
}

export interface LocalVariable extends Layout {
  name: string;
  type: TypeSyntax;
  specifiers: string[];
  initializer?: Initializer;
  /** The names of a structured binding. */
  bindings?: string[];
}

export type Statement = Node &
  (
    | { kind: "block"; body: Statement[] }
    | { kind: "expression"; expression: Expression }
    | { kind: "declaration"; variables: LocalVariable[] }
    /** A variable declared in a condition is moved to `init`, and the condition names it. */
    | { kind: "if"; init?: Statement; condition: Expression; then: Statement; else?: Statement; constexpr?: boolean }
    | {
        kind: "loop";
        style: "for" | "while" | "do";
        init?: Statement;
        condition?: Expression;
        step?: Expression;
        body: Statement;
      }
    | { kind: "range-for"; init?: Statement; variable: LocalVariable; range: Expression; body: Statement }
    | { kind: "switch"; init?: Statement; condition: Expression; body: Statement }
    /** A label only: its statements follow it in the block. `default` has no value. */
    | { kind: "case"; value?: Expression }
    | { kind: "label" | "goto" | "break" | "continue" }
    | { kind: "return"; value?: Expression }
    | { kind: "throw" | "co_return" | "co_yield"; value?: Expression }
    | { kind: "try"; body: Statement; handlers: { parameter?: Parameter; body: Statement }[] }
    | { kind: "alias"; name: string; type: TypeSyntax }
    | { kind: "using"; target: Name; directive?: boolean }
    /** A function declared in a block, such as `Widget w();`. */
    | {
        kind: "prototype";
        name: string;
        returns: TypeSyntax;
        parameters: Parameter[];
        declaratorSpan: Span;
        specifiers: string[];
      }
    /** It could not be parsed, so it may do anything. */
    | { kind: "unread" }
  );

export type StatementOf<Kind extends Statement["kind"]> = Statement & { kind: Kind };

export interface MemberInitializer extends Initializer {
  target: Name;
}

export interface Signature {
  returns: TypeSyntax;
  parameters: Parameter[];
}

export interface Body {
  initializers: MemberInitializer[];
  block: Statement;
}

export function spellName({ name, qualifier }: Name): string {
  return qualifier ? `${spellName(qualifier)}::${name}` : name;
}

/** The last part of each name in a type, its template arguments included. */
export function namesIn(type: TypeSyntax): string[] {
  if ("to" in type) return namesIn(type.to);
  return type.kind === "named" ? [type.name.name, ...(type.name.args ?? []).flatMap(namesIn)] : [];
}
