/** Starlark is Bazel's language. It differs from Meson's in its blocks, and in a few literals. */
export type Dialect = "starlark" | "meson";

/** Its name is "" when it has none, and `*` or `**` when it is spread. */
export interface Argument {
  name: string;
  value: Expression;
}

export interface Parameter {
  name: string;
  spread: "" | "*" | "**";
  fallback?: Expression;
}

export type Expression =
  | { kind: "literal"; value: string | number | boolean | null }
  | { kind: "template"; text: string }
  | { kind: "name"; name: string }
  | { kind: "list"; items: Expression[] }
  | { kind: "dict"; pairs: [Expression, Expression][] }
  | { kind: "comprehension"; into: "list" | "dict"; loop: Statement }
  | { kind: "operations"; first: Expression; rest: { operator: string; operand: Expression }[] }
  | { kind: "conditional"; condition: Expression; yes: Expression; no: Expression }
  | { kind: "member"; owner: Expression; name: string }
  | { kind: "index"; owner: Expression; index: Expression }
  | { kind: "call"; callee: Expression; args: Argument[]; line: number }
  | { kind: "function"; parameters: Parameter[]; body: Statement[] };

export type Statement = { line: number } & (
  | { kind: "expression"; value: Expression }
  | { kind: "assignment"; target: Expression; value: Expression }
  | { kind: "if"; condition: Expression; yes: Statement[]; no: Statement[] }
  | { kind: "for"; target: Expression; over: Expression; body: Statement[] }
  | { kind: "break" | "continue" }
  | { kind: "return"; value: Expression }
  /** The innermost part of a comprehension. */
  | { kind: "collect"; key?: Expression; value: Expression }
);

export class SyntaxFault extends Error {
  constructor(readonly line: number) {
    super("the file has syntax that is not understood");
  }
}
