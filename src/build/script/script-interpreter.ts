import { type Scope } from "./script-machine.js";
import { methodResult } from "./script-methods.js";
import { elementOf, formatted, resultOf } from "./script-operators.js";
import type { Argument, Expression, Parameter, Statement } from "./script-syntax.js";
import {
  always,
  armsOf,
  type Call,
  defaultOf,
  dictOf,
  entriesOf,
  Handle,
  lift,
  listOf,
  type Plain,
  sizeOf,
  sizeOfSearch,
  truthOf,
  UNKNOWN,
  type Value,
} from "./script-values.js";
import { newScope, StatementRunner } from "./statement-runner.js";

class Closure extends Handle {
  constructor(
    readonly parameters: Parameter[],
    readonly body: Statement[],
    readonly scope: Scope,
    readonly path: string,
  ) {
    super("function");
  }
}

/** Evaluates the expressions of Starlark and Meson. A build system adds its functions and objects. */
export abstract class ScriptInterpreter extends StatementRunner {
  /** What a name means when no variable has it. */
  protected abstract builtIn(name: string): Value;
  protected abstract callFunction(name: string, call: Call): Value;
  protected abstract callMethod(owner: Handle, method: string, call: Call): Value;

  invoke(callee: Value, name: string, call: Call): Value {
    if (!(callee instanceof Closure)) return this.callFunction(callee instanceof Handle ? callee.name : name, call);
    return this.inScope(newScope(callee.scope), () => {
      const [args, named] = [[...call.args], new Map(call.named)];
      this.spend(2 + callee.parameters.length);
      for (const { name: parameter, spread, fallback } of callee.parameters) {
        let value = spread === "" ? (named.has(parameter) ? named.get(parameter) : args.shift()) : undefined;
        if (spread !== "") value = spread === "*" ? listOf(args.splice(0)) : dictOf(named);
        if (value === undefined) value = fallback ? this.evaluate(fallback) : UNKNOWN;
        named.delete(parameter);
        this.scope.variables.set(parameter, value);
      }
      this.at = { path: callee.path, line: 1 };
      return this.runBody(callee.body);
    });
  }

  protected callPlainMethod(owner: Plain, method: string, call: Call): Value {
    return methodResult(owner, method, call, this.dialect, this.presence);
  }

  protected range(args: readonly Value[]): Value {
    const [start, end, step = 1] = args.length === 1 ? [0, ...args] : args;
    if (typeof start !== "number" || typeof end !== "number" || typeof step !== "number") return UNKNOWN;
    const length = Math.max(0, Math.ceil((end - start) / step)) || 0;
    this.spend(length * 4);
    return Array.from({ length }, (_, index) => always(start + index * step));
  }

  protected evaluate(expression: Expression): Value {
    this.spend(0.5);
    return expression.kind === "literal" ? expression.value : this.nested(() => this.compute(expression));
  }

  private compute(expression: Exclude<Expression, { kind: "literal" }>): Value {
    switch (expression.kind) {
      case "name": {
        const value = this.variable(expression.name);
        return value === undefined ? this.builtIn(expression.name) : value;
      }
      case "template":
        return this.paidFor(formatted(this.paidFor(expression.text), /@(\w+)@/, (name) => this.variable(name)));
      case "list":
        return this.paidFor(listOf(expression.items.map((item) => this.evaluate(item))));
      case "dict":
        return this.paidFor(
          dictOf(expression.pairs.map(([key, value]) => [defaultOf(this.evaluate(key)) ?? null, this.evaluate(value)])),
        );
      case "comprehension":
        return this.collect(expression.into === "list" ? [] : new Map(), expression.loop);
      case "operations":
        return expression.rest.reduce(
          (left, { operator, operand }) => this.operate(left, operator, operand),
          this.evaluate(expression.first),
        );
      case "conditional":
        return this.choose(
          this.evaluate(expression.condition),
          () => this.evaluate(expression.yes),
          () => this.evaluate(expression.no),
        );
      case "member":
        return lift(this.evaluate(expression.owner), (owner) =>
          owner instanceof Handle && owner.fields.has(expression.name)
            ? (owner.fields.get(expression.name) ?? null)
            : UNKNOWN,
        );
      case "index": {
        const [owner, index] = [this.evaluate(expression.owner), this.evaluate(expression.index)];
        if (!(owner instanceof Map)) this.spend(sizeOf(owner) * armsOf(index).length);
        return lift(owner, (plain) => lift(index, (key) => elementOf(plain, key)));
      }
      case "function":
        return new Closure(expression.parameters, expression.body, this.scope, this.at.path);
      case "call":
        return this.call(expression.callee, expression.args, expression.line);
    }
  }

  private choose(condition: Value, ifYes: () => Value, ifNo: () => Value): Value {
    const { yes, no } = truthOf(this.paidFor(condition));
    if (!yes || !no) return yes ? ifYes() : ifNo();
    return this.join({ value: this.under(yes, ifYes), presence: yes }, { value: this.under(no, ifNo), presence: no });
  }

  private operate(left: Value, operator: string, operand: Expression): Value {
    const right = (): Value => this.evaluate(operand);
    // Starlark gives the operand that decides, where Meson has only booleans.
    const decided = (): Value => (this.dialect === "meson" ? operator === "or" : left);
    if (operator === "and") return this.choose(left, right, decided);
    if (operator === "or") return this.choose(left, decided, right);
    const value = right();
    if (operator.endsWith("in")) this.spend(sizeOfSearch(value, left));
    const passes = armsOf(left).length * armsOf(value).length * (operator.endsWith("in") ? 8 : 0.5);
    this.spend(passes * (sizeOf(left) + (value instanceof Map ? 0 : sizeOf(value))));
    return this.paidFor(resultOf(left, operator, value));
  }

  private argumentsOf(written: readonly Argument[]): Call {
    const call: Call = { args: [], named: new Map() };
    for (const { name, value: expression } of written) {
      const value = this.evaluate(expression);
      if (name === "") call.args.push(value);
      else if (name === "*") call.args = call.args.concat(this.paidFor(entriesOf(value)).map((entry) => entry.value));
      else if (name !== "**" && (name !== "kwargs" || this.dialect !== "meson")) call.named.set(name, value);
      else if (!(value instanceof Map)) call.named.set("**", UNKNOWN);
      else
        for (const [key, entry] of this.paidFor(value))
          call.named.set(
            typeof key === "string" ? key : "**",
            entry.presence === "always" || !Array.isArray(entry.value) ? entry.value : [entry],
          );
    }
    return call;
  }

  private call(callee: Expression, written: readonly Argument[], line: number): Value {
    const owner = this.evaluate(callee.kind === "member" ? callee.owner : callee);
    const call = this.argumentsOf(written);
    this.at = { path: this.at.path, line };
    if (callee.kind !== "member") return this.invoke(owner, callee.kind === "name" ? callee.name : "", call);
    const cost = call.args.reduce<number>(
      (sum, value) => sum + sizeOf(value),
      owner instanceof Handle ? 0 : sizeOf(owner),
    );
    this.spend(sizeOfSearch(owner, call.args[0] ?? null));
    return lift(owner, (plain) => {
      if (plain instanceof Handle) return this.callMethod(plain, callee.name, call);
      if (callee.name !== "append" && !(plain instanceof Map && callee.name === "get"))
        this.spend(cost * 4 * armsOf(call.args[0] ?? null).length);
      const result = this.paidFor(this.callPlainMethod(plain, callee.name, call));
      this.spend(Array.isArray(result) ? result.length * 2 : 0);
      return result;
    });
  }
}
