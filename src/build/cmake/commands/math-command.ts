import { BUILD_LIMITS } from "../../build-limits.js";
import { onWords } from "./command-forms.js";

type Operation = (left: bigint, right: bigint) => bigint | undefined;

/** The loosest first. */
const OPERATIONS: Record<string, Operation>[] = [
  { "|": (left, right) => left | right },
  { "^": (left, right) => left ^ right },
  { "&": (left, right) => left & right },
  { "<<": (left, right) => left << (right & 63n), ">>": (left, right) => left >> (right & 63n) },
  { "+": (left, right) => left + right, "-": (left, right) => left - right },
  {
    "*": (left, right) => left * right,
    "/": (left, right) => (right === 0n ? undefined : left / right),
    "%": (left, right) => (right === 0n ? undefined : left % right),
  },
];
const LEVELS = OPERATIONS.map((level) => new Map(Object.entries(level)));

/** In 64 bits. Undefined for an expression that is not valid, or that has an unknown part. */
function calculate(expression: string): bigint | undefined {
  const tokens = (expression.match(/0x[\da-f]{1,16}|\d{1,20}|<<|>>|\S/gi) ?? []).reverse();

  function operand(depth: number): bigint | undefined {
    const token = tokens.pop() ?? "";
    if (/^\d/.test(token)) return BigInt(token);
    if (depth > BUILD_LIMITS.depth.most || !["(", "-", "+", "~"].includes(token)) return undefined;
    const inner = token === "(" ? chain(0, depth + 1) : operand(depth + 1);
    if (inner === undefined || (token === "(" && tokens.pop() !== ")")) return undefined;
    return token === "-" ? -inner : token === "~" ? ~inner : inner;
  }

  function chain(level: number, depth: number): bigint | undefined {
    const operations = LEVELS[level];
    if (!operations) return operand(depth);
    let left = chain(level + 1, depth);
    for (let operation; left !== undefined && (operation = operations.get(tokens.at(-1) ?? ""));) {
      tokens.pop();
      const right = chain(level + 1, depth);
      const result = right === undefined ? right : operation(left, right);
      left = result === undefined ? result : BigInt.asIntN(64, result);
    }
    return left;
  }

  const result = chain(0, 0);
  return tokens.length === 0 ? result : undefined;
}

export const mathCommand = onWords((cmake, [, output, expression = "", , format]) => {
  cmake.spend(expression.length / 4);
  const result = calculate(expression);
  if (result === undefined) return cmake.variables.setUnknown(output);
  const text = format === "HEXADECIMAL" ? `0x${BigInt.asUintN(64, result).toString(16)}` : String(result);
  cmake.variables.setText(output, text);
});
