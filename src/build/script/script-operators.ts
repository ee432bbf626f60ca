import { BUILD_LIMITS } from "../build-limits.js";
import { both } from "../target.js";
import {
  always,
  anyOf,
  armsOf,
  byDefault,
  Choice,
  choiceOf,
  absenceOf,
  defaultOf,
  type Dict,
  fromElements,
  Handle,
  isUnknown,
  lift,
  type List,
  negationOf,
  type Plain,
  UNKNOWN,
  type Value,
  within,
} from "./script-values.js";

/** Thrown in place of making a string that is over the bound. */
export class TextTooLong extends Error {}

/** Joins values as text. Where one varies, only the default configuration's text is known. */
export function textFrom(parts: readonly Value[], separator = ""): Value {
  const plain = parts.map(defaultOf);
  if (!plain.every((part) => typeof part === "string" || typeof part === "number" || typeof part === "boolean"))
    return UNKNOWN;
  const length = plain.reduce<number>((sum, part) => sum + String(part).length + separator.length, 0);
  if (length > BUILD_LIMITS.textLength.most) throw new TextTooLong();
  const text = plain.join(separator);
  return parts.some((part) => part instanceof Choice) ? byDefault(text) : text;
}

/** Fills in each placeholder. The pattern has one group, which is its key. */
export function formatted(text: string, placeholder: RegExp, valueOf: (key: string) => Value | undefined): Value {
  return textFrom(text.split(placeholder).map((part, index) => (index % 2 === 0 ? part : (valueOf(part) ?? UNKNOWN))));
}

export const joinedPath = (left: string, right: string): string =>
  right.startsWith("/") || left === "" ? right : `${left.replace(/\/$/, "")}/${right}`;

function equality(left: Value, right: Value): Value {
  if (isUnknown(left) || isUnknown(right) || left instanceof Choice || right instanceof Choice) return UNKNOWN;
  if (left instanceof Map && right instanceof Map)
    return left.size * right.size === 0 ? left.size === right.size : UNKNOWN;
  if (!Array.isArray(left) || !Array.isArray(right)) return left === right;
  const isSimple = ({ value, presence }: List[number]): boolean => presence === "always" && typeof value === "string";
  if (left.length === 0 || right.length === 0) return negationOf(left.length === 0 ? right : left);
  if (!left.every(isSimple) || !right.every(isSimple)) return UNKNOWN;
  return left.length === right.length && left.every(({ value }, index) => value === right[index]?.value);
}

export function contains(owner: Plain, wanted: Plain): Value {
  if (isUnknown(wanted)) return UNKNOWN;
  if (typeof owner === "string") return typeof wanted === "string" ? owner.includes(wanted) : UNKNOWN;
  if (owner instanceof Map)
    return lift(lookUp(owner, wanted, UNKNOWN, true), (found) => found === true || (owner.has(UNKNOWN) && UNKNOWN));
  if (!Array.isArray(owner)) return UNKNOWN;
  const entries = owner.flatMap(({ value, presence }) => within(presence, armsOf(value)));
  return anyOf(
    entries.flatMap(({ value, presence }) => {
      const mayBe = isUnknown(value) || (Array.isArray(value) && Array.isArray(wanted));
      return value === wanted || mayBe ? [{ value, presence: mayBe ? both(presence, "perhaps") : presence }] : [];
    }),
  );
}

/** `found`, if given, stands for the value under the key. */
export function lookUp(dict: Dict, key: Plain, fallback: Value, found?: Value): Value {
  const entry = dict.get(key);
  if (isUnknown(key)) return UNKNOWN;
  if (!entry) return dict.has(UNKNOWN) ? UNKNOWN : fallback;
  const [value, absence] = [found ?? entry.value, absenceOf(entry.presence)];
  return absence
    ? choiceOf([
        { value, presence: entry.presence },
        { value: fallback, presence: absence },
      ])
    : value;
}

export function elementOf(owner: Plain, index: Plain, fallback: Value = UNKNOWN): Value {
  if (owner instanceof Map) return owner.has(index) && index !== UNKNOWN ? (owner.get(index)?.value ?? null) : fallback;
  if (typeof index !== "number") return UNKNOWN;
  if (typeof owner === "string") return owner.at(index) ?? fallback;
  const at = (elements: Value[]): Value => {
    const element = elements.at(index);
    return element === undefined ? fallback : element;
  };
  return Array.isArray(owner) ? fromElements(owner, at) : UNKNOWN;
}

const ARITHMETIC = new Map<string, (left: number, right: number) => Value>([
  ["+", (left, right) => left + right],
  ["-", (left, right) => left - right],
  ["*", (left, right) => left * right],
  ["/", (left, right) => Math.floor(left / right)],
  ["//", (left, right) => Math.floor(left / right)],
  ["%", (left, right) => left % right],
  ["<", (left, right) => left < right],
  [">", (left, right) => left > right],
  ["<=", (left, right) => left <= right],
  [">=", (left, right) => left >= right],
]);

function percentFormatted(text: string, values: Plain): Value {
  const fill = (elements: Value[]): Value => {
    let next = 0;
    return formatted(text, /%(.)/, (letter) => (letter === "%" ? "%" : elements[next++]));
  };
  return Array.isArray(values) ? fromElements(values, fill) : fill([values]);
}

const isSelect = (value: Value): boolean => value instanceof Handle && value.kind === "select";
const asList = (value: Value): List =>
  Array.isArray(value) ? value : [{ ...always(value), presence: isUnknown(value) ? "perhaps" : "always" }];

function plainResult(left: Plain, operator: string, right: Plain): Value {
  if (operator === "==") return equality(left, right);
  if (operator === "!=") return negationOf(equality(left, right));
  if (operator === "in") return contains(right, left);
  if (operator === "not in") return negationOf(contains(right, left));
  if (typeof left === "number" && typeof right === "number") return ARITHMETIC.get(operator)?.(left, right) ?? UNKNOWN;
  if (typeof left === "string" && operator === "%") return percentFormatted(left, right);
  if (typeof left === "string" && typeof right === "string" && operator === "/") return joinedPath(left, right);
  if (left instanceof Map && right instanceof Map && "+|".includes(operator)) return new Map([...left, ...right]);
  if (operator !== "+") return UNKNOWN;
  if (typeof left === "string") return typeof right === "string" ? left + right : UNKNOWN;
  return [left, right].some((side) => Array.isArray(side) || isSelect(side))
    ? asList(left).concat(asList(right))
    : UNKNOWN;
}

export function resultOf(left: Value, operator: string, right: Value): Value {
  if (operator === "not") return negationOf(right);
  // Adding to a list leaves it one list, whatever is added.
  if (operator === "+" && Array.isArray(left) && right instanceof Choice) {
    return left.concat(right.arms.flatMap(({ value, presence }) => within(presence, asList(value))));
  }
  return lift(left, (one) => lift(right, (other) => plainResult(one, operator, other)));
}
