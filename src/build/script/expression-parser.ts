import type { BuildReading } from "../reading.js";
import type { Argument, Dialect, Expression, Parameter, Statement } from "./script-syntax.js";
import { NEWLINE, Tokens } from "./script-tokens.js";

/** Loosest first. */
const LEVELS = [
  ["or"],
  ["and"],
  ["==", "!=", "<", ">", "<=", ">=", "in", "not"],
  ["|", "^", "&", "<<", ">>"],
  ["+", "-"],
  ["*", "/", "//", "%"],
];
const COMPARISONS = 2;

const CONSTANTS: Record<Dialect, Record<string, boolean | null>> = {
  starlark: { True: true, False: false, None: null },
  meson: { true: true, false: false },
};

export const NONE: Expression = { kind: "literal", value: null };

export const operation = (first: Expression, operator: string, operand: Expression): Expression => ({
  kind: "operations",
  first,
  rest: [{ operator, operand }],
});

export class ExpressionParser {
  protected readonly tokens: Tokens;
  private depth = 0;

  constructor(
    text: string,
    protected readonly dialect: Dialect,
    private readonly path: string,
    private readonly reading: BuildReading,
  ) {
    this.tokens = new Tokens(text, dialect);
  }

  protected nested<Result>(parse: () => Result): Result {
    this.reading.check("depth", ++this.depth, { path: this.path, line: this.tokens.current.line });
    const result = parse();
    this.depth--;
    return result;
  }

  /** With commas, a tuple, which here is a list. */
  protected tuple(item = (): Expression => this.expression()): Expression {
    const first = item();
    if (!this.tokens.isAt(",")) return first;
    const items = [first];
    while (this.tokens.take(",") && !this.tokens.isAt(")", "=", NEWLINE)) items.push(item());
    return { kind: "list", items };
  }

  protected expression(): Expression {
    return this.nested((): Expression => {
      const { line } = this.tokens.current;
      if (this.dialect === "starlark" && this.tokens.take("lambda")) {
        const parameters = this.parameters(":");
        return { kind: "function", parameters, body: [{ kind: "return", value: this.expression(), line }] };
      }
      const first = this.operations(0);
      if (!this.tokens.take(this.dialect === "meson" ? "?" : "if")) return first;
      const second = this.expression();
      this.tokens.expect(this.dialect === "meson" ? ":" : "else");
      const [condition, yes] = this.dialect === "meson" ? [first, second] : [second, first];
      return { kind: "conditional", condition, yes, no: this.expression() };
    });
  }

  protected parameters(closer: string): Parameter[] {
    return this.separated(closer, (): Parameter => {
      const spread = this.spread();
      const name = this.tokens.isAt(",") ? "" : this.tokens.name();
      return { name, spread, fallback: this.tokens.take("=") ? this.expression() : undefined };
    });
  }

  protected loopHead(): { target: Expression; over: Expression } {
    const target = this.tuple(() => this.operand());
    this.tokens.expect(this.dialect === "meson" ? ":" : "in");
    return { target, over: this.dialect === "meson" ? this.expression() : this.operations(0) };
  }

  private spread(): Parameter["spread"] {
    return (["*", "**"] as const).find((mark) => this.tokens.take(mark)) ?? "";
  }

  private separated<Part>(closer: string, part: () => Part, parts: Part[] = []): Part[] {
    while (!this.tokens.take(closer)) {
      if (parts.length > 0) this.tokens.expect(",");
      if (!this.tokens.isAt(closer)) parts.push(part());
    }
    return parts;
  }

  private operations(level: number): Expression {
    const operators = LEVELS[level];
    if (level === (this.dialect === "meson" ? LEVELS.length : COMPARISONS) && this.tokens.take("not")) {
      return operation(
        NONE,
        "not",
        this.nested(() => this.operations(level)),
      );
    }
    if (!operators) return this.operand();
    const first = this.operations(level + 1);
    const rest = [];
    while (this.tokens.isAt(...operators)) {
      const { text } = this.tokens.next();
      if (text === "not") this.tokens.expect("in");
      rest.push({ operator: text === "not" ? "not in" : text, operand: this.operations(level + 1) });
    }
    return rest.length > 0 ? { kind: "operations", first, rest } : first;
  }

  private operand(): Expression {
    if (this.tokens.isAt("-", "+", "~")) {
      return operation(
        { kind: "literal", value: 0 },
        this.tokens.next().text,
        this.nested(() => this.operand()),
      );
    }
    for (let owner = this.atom(); ;) {
      const { line } = this.tokens.current;
      if (this.tokens.take(".")) owner = { kind: "member", owner, name: this.tokens.name() };
      else if (this.tokens.take("[")) owner = this.subscript(owner);
      else if (!this.tokens.take("(")) return owner;
      else owner = { kind: "call", callee: owner, args: this.separated(")", () => this.argument()), line };
    }
  }

  private argument(): Argument {
    if (!this.tokens.isBefore(this.dialect === "meson" ? ":" : "=")) {
      return { name: this.spread(), value: this.expression() };
    }
    const name = this.tokens.name();
    this.tokens.next();
    return { name, value: this.expression() };
  }

  /** A slice becomes a call of the method `[:]`. */
  private subscript(owner: Expression): Expression {
    const { line } = this.tokens.current;
    const bounds: Expression[] = [];
    do bounds.push(this.tokens.isAt(":", "]") ? NONE : this.tuple());
    while (this.tokens.take(":"));
    this.tokens.expect("]");
    if (bounds.length === 1) return { kind: "index", owner, index: bounds[0] ?? NONE };
    const args = bounds.map((value) => ({ name: "", value }));
    return { kind: "call", callee: { kind: "member", owner, name: "[:]" }, args, line };
  }

  private atom(): Expression {
    const { tokens } = this;
    const { kind, text } = tokens.current;
    if (kind !== "word") {
      tokens.next();
      if (kind === "template") return { kind, text };
      return { kind: "literal", value: kind === "number" ? Number(text) : text };
    }
    if (tokens.take("[")) return this.list();
    if (tokens.take("{")) return this.dict();
    if (tokens.take("(")) {
      const inner: Expression = tokens.isAt(")") ? { kind: "list", items: [] } : this.tuple();
      tokens.expect(")");
      return inner;
    }
    const name = tokens.name();
    const constants = CONSTANTS[this.dialect];
    return Object.hasOwn(constants, name)
      ? { kind: "literal", value: constants[name] ?? null }
      : { kind: "name", name };
  }

  private list(): Expression {
    if (this.tokens.take("]")) return { kind: "list", items: [] };
    const value = this.expression();
    if (this.tokens.isAt("for")) return { kind: "comprehension", into: "list", loop: this.clauses("]", value) };
    return { kind: "list", items: this.separated("]", () => this.expression(), [value]) };
  }

  private dict(): Expression {
    if (this.tokens.take("}")) return { kind: "dict", pairs: [] };
    const pair = (): [Expression, Expression] => {
      const key = this.expression();
      this.tokens.expect(":");
      return [key, this.expression()];
    };
    const [key, value] = pair();
    if (this.tokens.isAt("for")) return { kind: "comprehension", into: "dict", loop: this.clauses("}", value, key) };
    return { kind: "dict", pairs: this.separated("}", pair, [[key, value]]) };
  }

  /** A comprehension's clauses, as the statements that they stand for. */
  private clauses(closer: string, value: Expression, key?: Expression): Statement {
    const { line } = this.tokens.current;
    const inner = (): Statement[] => [this.nested(() => this.clauses(closer, value, key))];
    if (this.tokens.take("for")) return { kind: "for", ...this.loopHead(), body: inner(), line };
    if (this.tokens.take("if")) return { kind: "if", condition: this.operations(0), yes: inner(), no: [], line };
    this.tokens.expect(closer);
    return { kind: "collect", key, value, line };
  }
}
