import { Expander, type MacroLookup } from "./expander.js";
import { tokenize } from "./lexer.js";
import { LIMITS } from "./source-limits.js";
import { closerOf, standIn, type Token } from "./token.js";

/** A value in the default build. It is certain when every build gives it. */
export interface Verdict {
  value: number;
  certain: boolean;
  /** The test nests or expands past a limit, so the value may be wrong. */
  isCutShort?: boolean;
}

/** Whether every build gives a macro the definition that we see. */
type Certainty = (name: string) => boolean;

const truth = (holds: boolean): number => (holds ? 1 : 0);

const OPERATORS = new Map<string, [precedence: number, apply: (left: number, right: number) => number]>([
  ["||", [1, (a, b) => truth(a !== 0 || b !== 0)]],
  ["&&", [2, (a, b) => truth(a !== 0 && b !== 0)]],
  ["|", [3, (a, b) => a | b]],
  ["^", [4, (a, b) => a ^ b]],
  ["&", [5, (a, b) => a & b]],
  ["==", [6, (a, b) => truth(a === b)]],
  ["!=", [6, (a, b) => truth(a !== b)]],
  ["<", [7, (a, b) => truth(a < b)]],
  [">", [7, (a, b) => truth(a > b)]],
  ["<=", [7, (a, b) => truth(a <= b)]],
  [">=", [7, (a, b) => truth(a >= b)]],
  ["<<", [8, (a, b) => a * 2 ** b]],
  [">>", [8, (a, b) => Math.floor(a / 2 ** b)]],
  ["+", [9, (a, b) => a + b]],
  ["-", [9, (a, b) => a - b]],
  ["*", [10, (a, b) => a * b]],
  ["/", [10, (a, b) => (b === 0 ? 0 : Math.trunc(a / b))]],
  ["%", [10, (a, b) => (b === 0 ? 0 : a % b)]],
]);

const ASSUMED_PRESENT = /^__has_(include|attribute|cpp_attribute|builtin)$/;

const isDefined = (name: string, lookup: MacroLookup): boolean =>
  lookup(name) !== undefined || ASSUMED_PRESENT.test(name);

function integerValue(literal: string): number {
  const digits = literal.replaceAll("'", "").replace(/[uUlLzZ]+$/, "");
  return /^0\d/.test(digits) ? parseInt(digits, 8) : Number(digits);
}

/** Replaces each `defined X` by its value, before X can be expanded. */
function withDefinedResolved(tokens: Token[], lookup: MacroLookup, isCertain: Certainty): Token[] {
  const output: Token[] = [];
  for (let index = 0, token; (token = tokens[index]); index++) {
    if (token.text !== "defined") {
      output.push(token);
      continue;
    }
    const name = tokens[++index]?.text ?? "";
    output.push({
      ...standIn("number", String(truth(isDefined(name, lookup))), token),
      inMacro: !isCertain(name),
    });
  }
  return output;
}

/** Evaluates the test of an `#if`. A build may set any macro but `__cplusplus` and those that the source fixes. */
export function evaluateTest(test: string, lookup: MacroLookup, isFixed: Certainty): Verdict {
  const isCertain: Certainty = (name) => name === "__cplusplus" || isFixed(name);
  const active: MacroLookup = (name) => (lookup(name)?.dormant ? undefined : lookup(name));
  const tokens: Token[] = [];
  const expander = new Expander(active);
  expander.expand(withDefinedResolved(tokenize(test, { directives: false }), active, isCertain), tokens);
  let index = 0;
  let isCutShort = expander.abandoned.length > 0;

  function operand(depth: number): Verdict {
    const token = tokens[index++];
    isCutShort ||= depth > LIMITS.nesting;
    if (!token || isCutShort) return { value: 0, certain: false };
    if (token.text === "(") {
      const inner = expression(0, depth + 1);
      index++;
      return inner;
    }
    if (["!", "not", "-", "+", "~"].includes(token.text)) {
      const { value, certain } = operand(depth + 1);
      const results: Record<string, number> = { "-": -value, "+": value, "~": ~value };
      return { value: results[token.text] ?? truth(value === 0), certain };
    }
    const certain = !token.inMacro || (token.chain?.depth === 1 && isCertain(token.chain.name));
    if (token.kind === "number") return { value: integerValue(token.text) || 0, certain };
    if (tokens[index]?.text === "(") index = closerOf(tokens, index) + 1;
    const isLiteral = token.text === "true" || token.text === "false";
    return {
      value: truth(token.text === "true" || ASSUMED_PRESENT.test(token.text)),
      certain: certain && (isLiteral || isCertain(token.text)),
    };
  }

  function expression(minimum: number, depth: number): Verdict {
    let left = operand(depth);
    for (;;) {
      const text = (tokens[index]?.text ?? "").replace(/^and$/, "&&").replace(/^or$/, "||");
      const [precedence, apply] = OPERATORS.get(text) ?? [];
      if (precedence === undefined || !apply || precedence <= minimum) return left;
      index++;
      const right = expression(precedence, depth + 1);
      const decides = ({ value, certain }: Verdict): boolean =>
        certain && ((text === "&&" && value === 0) || (text === "||" && value !== 0));
      const certain = (left.certain && right.certain) || decides(left) || decides(right);
      left = { value: apply(left.value, right.value), certain };
    }
  }

  const { value, certain } = expression(0, 0);
  return { value, certain: certain && index >= tokens.length, isCutShort };
}
