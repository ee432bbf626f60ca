import type { Constant } from "./activation.js";

const COMPARISONS: Record<string, (left: number, right: number) => boolean> = {
  "<": (left, right) => left < right,
  ">": (left, right) => left > right,
  "<=": (left, right) => left <= right,
  ">=": (left, right) => left >= right,
};

const ARITHMETIC: Record<string, (left: number, right: number) => number> = {
  "+": (left, right) => left + right,
  "*": (left, right) => left * right,
  "|": (left, right) => left | right,
  "<<": (left, right) => left * 2 ** right,
};

/** What fits every integer type that arithmetic is done in. */
const isSmall = (value: Constant | undefined): value is number =>
  typeof value === "number" && Number.isInteger(value) && value >= 0 && value < 2 ** 31;

export function applyArithmetic(
  op: string,
  left: Constant | undefined,
  right: Constant | undefined,
): number | undefined {
  const result = isSmall(left) && isSmall(right) ? ARITHMETIC[op]?.(left, right) : undefined;
  return isSmall(result) ? result : undefined;
}

export function numberIn(literal: string): number | undefined {
  if (/^'[ -~]'$/.test(literal)) return literal.charCodeAt(1);
  if (literal.startsWith("'")) return literal === "'\\0'" ? 0 : undefined;
  if (/^(false|nullptr|true)$/.test(literal)) return Number(literal === "true");
  const digits = literal.replaceAll("'", "").replace(/[ul]+$/i, "");
  const value = Number(digits.replace(/^0(?=\d+$)/, "0o"));
  return digits === "" || Number.isNaN(value) ? undefined : value;
}

export function applyUnary(op: string, operand: Constant | undefined): Constant | undefined {
  if (typeof operand !== "number") return undefined;
  return op === "!" ? Number(!operand) : op === "-" ? 0 - operand : undefined;
}

export function applyBinary(op: string, left: Constant | undefined, right: Constant | undefined): Constant | undefined {
  const truths = [left, right].map((value) => (typeof value === "number" ? value !== 0 : undefined));
  if (op === "&&" || op === "||") {
    const decisive = op === "||";
    return truths.includes(decisive) ? Number(decisive) : truths.includes(undefined) ? undefined : Number(!decisive);
  }
  if (op === "&") return isSmall(left) && isSmall(right) ? left & right : truths.includes(false) ? 0 : undefined;
  if (left === undefined || typeof left !== typeof right) return undefined;
  if (op === "==" || op === "!=") return Number((left === right) === (op === "=="));
  const compare = COMPARISONS[op];
  return compare && typeof left === "number" && typeof right === "number" ? Number(compare(left, right)) : undefined;
}
