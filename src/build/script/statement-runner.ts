import { type Scope, ScriptMachine } from "./script-machine.js";
import { elementOf } from "./script-operators.js";
import type { Expression, Statement } from "./script-syntax.js";
import {
  absenceOf,
  defaultOf,
  type Dict,
  entriesOf,
  lift,
  type List,
  negationOf,
  pairsOf,
  sizeOf,
  truthOf,
  UNKNOWN,
  type Value,
} from "./script-values.js";

/** A pending `break`, `continue` or `return` is kept in variables, since only some configurations may have met it. */
const JUMP = "<jump>";
const RESULT = "<result>";
const COLLECTED = "<collected>";

export const newScope = (outer?: Scope): Scope => ({ variables: new Map([[JUMP, null]]), outer });

/** Runs statements. */
export abstract class StatementRunner extends ScriptMachine {
  protected abstract evaluate(expression: Expression): Value;

  /** False if the file could not be parsed. */
  runFile(path: string): boolean {
    const { at } = this;
    const statements = this.statementsOf(path);
    this.at = { path, line: 1 };
    this.run(statements ?? []);
    this.scope.variables.set(JUMP, null);
    this.at = at;
    return statements !== undefined;
  }

  jump(kind: "break" | "continue" | "return"): void {
    this.scope.variables.set(JUMP, kind);
  }

  /** Gives what a function's body returns. */
  protected runBody(body: readonly Statement[]): Value {
    this.run(body);
    return this.scope.variables.get(RESULT) ?? null;
  }

  /** Fills in a comprehension. Its entries' presence is relative to its own. */
  protected collect(into: List | Dict, loop: Statement): Value {
    const [scope, { presence }] = [newScope(this.scope), this];
    scope.variables.set(COLLECTED, into);
    this.presence = "always";
    this.inScope(scope, () => this.execute(loop));
    this.presence = presence;
    return into;
  }

  private run(statements: readonly Statement[], start = 0): void {
    this.nested(() => {
      for (let index = start; index < statements.length; index++) {
        if (this.variable(JUMP) !== null) return this.unlessJumped(() => this.run(statements, index));
        this.execute(statements[index] as Statement);
      }
    });
  }

  private unlessJumped(run: () => void): void {
    this.branch(truthOf(negationOf(this.variable(JUMP) ?? null)), () => {
      this.scope.variables.set(JUMP, null);
      run();
    });
  }

  private endJump(kind: string): void {
    this.scope.variables.set(
      JUMP,
      lift(this.variable(JUMP) ?? null, (jump) => (jump === kind ? null : jump)),
    );
  }

  private execute(statement: Statement): void {
    this.at = { path: this.at.path, line: statement.line };
    this.spend(1);
    switch (statement.kind) {
      case "expression":
        return void this.evaluate(statement.value);
      case "assignment":
        return this.assign(statement.target, this.evaluate(statement.value));
      case "if":
        return this.branch(
          truthOf(this.evaluate(statement.condition)),
          () => this.run(statement.yes),
          () => this.run(statement.no),
        );
      case "for":
        return this.loop(statement.target, this.evaluate(statement.over), statement.body);
      case "collect":
        return this.add(
          this.variable(COLLECTED),
          statement.key && this.evaluate(statement.key),
          this.evaluate(statement.value),
        );
      case "return":
        this.scope.variables.set(RESULT, this.evaluate(statement.value));
    }
    this.jump(statement.kind);
  }

  private loop(target: Expression, over: Value, body: Statement[]): void {
    const wantsPairs = this.dialect === "meson" && target.kind === "list";
    const entries = entriesOf(
      wantsPairs ? lift(over, (dict) => (dict instanceof Map ? pairsOf(dict) : UNKNOWN)) : over,
    );
    this.spend(entries.length * 3);
    for (const { value, presence } of entries) {
      if (typeof this.variable(JUMP) === "string") break;
      this.assign(target, value);
      this.unlessJumped(() => this.branch({ yes: presence, no: absenceOf(presence) }, () => this.run(body)));
      this.endJump("continue");
    }
    this.endJump("break");
  }

  private assign(target: Expression, value: Value): void {
    if (target.kind === "name") this.scope.variables.set(target.name, value);
    else if (target.kind === "index") this.add(this.evaluate(target.owner), this.evaluate(target.index), value);
    else if (target.kind === "list") {
      this.spend(target.items.length * (1 + sizeOf(value)));
      target.items.forEach((item, index) =>
        this.assign(
          item,
          lift(value, (list) => elementOf(list, index)),
        ),
      );
    }
  }

  private add(owner: Value | undefined, key: Value | undefined, value: Value): void {
    const entry = { value, presence: this.presence };
    if (Array.isArray(owner)) owner.push(key === undefined ? entry : { value, presence: "perhaps" });
    else if (owner instanceof Map) owner.set(defaultOf(key) ?? null, entry);
  }
}
