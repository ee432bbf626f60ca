import { ExpressionParser, NONE, operation } from "./expression-parser.js";
import type { Expression, Statement } from "./script-syntax.js";
import { DEDENT, END, INDENT, NEWLINE } from "./script-tokens.js";

/** It throws `SyntaxFault` or `BoundHit`. */
export class StatementParser extends ExpressionParser {
  file(): Statement[] {
    return this.statementsUntil(END);
  }

  private statementsUntil(...ends: string[]): Statement[] {
    return this.nested(() => {
      const statements: Statement[] = [];
      while (!this.tokens.isAt(...ends)) {
        if (!this.tokens.take(NEWLINE) && !this.tokens.take(";")) statements.push(this.statement());
      }
      return statements;
    });
  }

  private block(): Statement[] {
    if (this.dialect === "meson") return this.statementsUntil("elif", "else", "endif", "endforeach");
    this.tokens.expect(":");
    const isIndented = this.tokens.take(NEWLINE);
    if (isIndented) this.tokens.expect(INDENT);
    const statements = this.statementsUntil(isIndented ? DEDENT : NEWLINE);
    this.tokens.next();
    return statements;
  }

  private statement(): Statement {
    const { tokens } = this;
    const { line } = tokens.current;
    if (tokens.take("if")) return this.closedBy("endif", this.branches());
    if (tokens.take(this.dialect === "meson" ? "foreach" : "for")) {
      return this.closedBy("endforeach", { kind: "for", ...this.loopHead(), body: this.block(), line });
    }
    if (tokens.take("break")) return { kind: "break", line };
    if (tokens.take("continue")) return { kind: "continue", line };
    if (this.dialect === "starlark" && tokens.take("return")) {
      return { kind: "return", value: tokens.isAt(NEWLINE, ";") ? NONE : this.tuple(), line };
    }
    if (this.dialect === "starlark" && tokens.take("def")) {
      const target: Expression = { kind: "name", name: tokens.name() };
      tokens.expect("(");
      const value: Expression = { kind: "function", parameters: this.parameters(")"), body: this.block() };
      return { kind: "assignment", target, value, line };
    }
    const target = this.tuple();
    if (tokens.take("=")) return { kind: "assignment", target, value: this.tuple(), line };
    if (!tokens.isAt("+=", "-=", "*=", "/=", "//=", "%=", "|=", "&=", "^=")) {
      return { kind: "expression", value: target, line };
    }
    const operator = tokens.next().text.slice(0, -1);
    return { kind: "assignment", target, value: operation(target, operator, this.tuple()), line };
  }

  private closedBy(mesonKeyword: string, statement: Statement): Statement {
    if (this.dialect === "meson") this.tokens.expect(mesonKeyword);
    return statement;
  }

  private branches(): Statement {
    const { line } = this.tokens.current;
    const [condition, yes] = [this.expression(), this.block()];
    if (this.tokens.take("elif")) return { kind: "if", condition, yes, no: [this.nested(() => this.branches())], line };
    return { kind: "if", condition, yes, no: this.tokens.take("else") ? this.block() : [], line };
  }
}
