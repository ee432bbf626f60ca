import type { Presence } from "../target.js";
import { contains, elementOf, formatted, lookUp, textFrom } from "./script-operators.js";
import type { Dialect } from "./script-syntax.js";
import {
  type Call,
  defaultOf,
  type Dict,
  entriesOf,
  fromElements,
  lift,
  type List,
  listOf,
  pairsOf,
  type Plain,
  UNKNOWN,
  type Value,
  within,
} from "./script-values.js";

function stripped(text: string, letters: string, method: string): string {
  const unwanted = new Set(letters);
  let [start, end] = [0, text.length];
  if (method !== "rstrip") while (start < end && unwanted.has(text.charAt(start))) start++;
  if (method !== "lstrip") while (start < end && unwanted.has(text.charAt(end - 1))) end--;
  return text.slice(start, end);
}

function split(text: string, separator: string | undefined, most: number, isFromRight: boolean): string[] {
  const parts = separator ? text.split(separator) : text.split(/\s+/).filter(Boolean);
  if (most < 0 || parts.length <= most + 1) return parts;
  const rest = (isFromRight ? parts.splice(0, parts.length - most) : parts.splice(most)).join(separator ?? " ");
  return isFromRight ? [rest, ...parts] : [...parts, rest];
}

function comparesAs(version: string, requirement: string): boolean {
  const operator = /^[<>=!]*/.exec(requirement)?.[0] || "==";
  const order = version.localeCompare(requirement.replace(/^[<>=!]*/, "").trim(), "en", { numeric: true });
  if (operator === "!=") return order !== 0;
  return operator.includes(order === 0 ? "=" : order < 0 ? "<" : ">");
}

function format(text: string, { args, named }: Call, dialect: Dialect): Value {
  if (dialect === "meson") return formatted(text, /@(\d+)@/, (key) => args[Number(key)]);
  let next = 0;
  return formatted(text, /(\{\{|\}\}|\{\w*\})/, (mark) => {
    if (mark === "{{" || mark === "}}") return mark.charAt(0);
    const key = mark.slice(1, -1);
    return named.get(key) ?? args[key === "" ? next++ : Number(key)];
  });
}

/** The bounds of a slice, if they are known and it has no stride. */
function boundsOf(args: readonly Value[]): (number | undefined)[] | undefined {
  const isKnown = args.length <= 2 && args.every((bound) => bound === null || typeof bound === "number");
  return isKnown ? args.map((bound) => (typeof bound === "number" ? bound : undefined)) : undefined;
}

function stringMethod(text: string, method: string, first: Plain, { args }: Call): Value {
  if (method === "join") {
    const parts = args.length === 1 && Array.isArray(first) ? first : listOf(args);
    return fromElements(parts, (elements) => textFrom(elements, text));
  }
  const [, second] = args;
  if (method === "[:]" || method === "substring")
    return boundsOf(args) ? text.slice(...(boundsOf(args) ?? [])) : UNKNOWN;
  if (first !== null && typeof first !== "string") return UNKNOWN;
  const word = first ?? "";
  switch (method) {
    case "lower":
    case "to_lower":
      return text.toLowerCase();
    case "upper":
    case "to_upper":
      return text.toUpperCase();
    case "strip":
    case "lstrip":
    case "rstrip":
      return stripped(text, first ?? " \t\r\n", method);
    case "split":
    case "rsplit":
      return listOf(split(text, first ?? undefined, typeof second === "number" ? second : -1, method === "rsplit"));
    case "replace":
      return lift(second ?? UNKNOWN, (by) =>
        typeof by === "string" && args.length === 2 ? textFrom(text.split(word), by) : UNKNOWN,
      );
    case "startswith":
      return text.startsWith(word);
    case "endswith":
      return text.endsWith(word);
    case "removeprefix":
      return text.startsWith(word) ? text.slice(word.length) : text;
    case "removesuffix":
      return text.endsWith(word) ? text.slice(0, text.length - word.length) : text;
    case "find":
      return args.length === 1 ? text.indexOf(word) : UNKNOWN;
    case "underscorify":
      return text.replace(/\W/g, "_");
    case "to_int":
      return Number(text);
    case "version_compare":
      return comparesAs(text, word);
    default:
      return UNKNOWN;
  }
}

function listMethod(list: List, method: string, first: Plain, { args }: Call, presence: Presence): Value {
  const bounds = method === "[:]" && boundsOf(args);
  if (bounds) return fromElements(list, (elements) => listOf(elements.slice(...bounds)));
  if (method === "length") return fromElements(list, (elements) => elements.length);
  if (method === "get") return elementOf(list, first, args[1]);
  if (method === "append" || method === "insert") list.push({ value: args.at(-1) ?? null, presence });
  if (method === "extend") for (const entry of within(presence, entriesOf(first))) list.push(entry);
  if (method === "remove" || method === "pop" || method === "clear") {
    // We do not follow what is taken out, so any entry may be gone.
    within("perhaps", list).forEach((entry, index) => (list[index] = entry));
  }
  return UNKNOWN;
}

function dictMethod(dict: Dict, method: string, first: Plain, { args, named }: Call, presence: Presence): Value {
  if (method === "keys") return entriesOf(dict);
  if (method === "values") return [...dict.values()];
  if (method === "items") return pairsOf(dict);
  if (method === "update") {
    if (first instanceof Map) for (const [key, entry] of first) dict.set(key, entry);
    else if (first !== null) dict.set(UNKNOWN, { value: UNKNOWN, presence: "perhaps" });
    for (const [key, value] of named) dict.set(key, { value, presence });
  }
  if (!["get", "pop", "setdefault"].includes(method)) return UNKNOWN;
  const value = lookUp(dict, first, args[1] ?? null);
  if (method === "pop") dict.delete(first);
  if (method === "setdefault" && !dict.has(first)) dict.set(first, { value, presence });
  return value;
}

/** Calls a method of a string, number, boolean, list or dict. What it adds to its owner gets `presence`. */
export function methodResult(owner: Plain, method: string, call: Call, dialect: Dialect, presence: Presence): Value {
  if (typeof owner === "string" && method === "format") return format(owner, call, dialect);
  if (method === "to_string") return call.args.length === 0 ? textFrom([owner]) : UNKNOWN;
  if (typeof owner === "boolean") return method === "to_int" ? Number(owner) : UNKNOWN;
  const apply = (first: Plain): Value => {
    if (method === "contains" || method === "has_key") return contains(owner, first);
    if (typeof owner === "string") return stringMethod(owner, method, first, call);
    if (Array.isArray(owner)) return listMethod(owner, method, first, call, presence);
    return owner instanceof Map ? dictMethod(owner, method, first, call, presence) : UNKNOWN;
  };
  const first = call.args[0] ?? null;
  return method === "append" || method === "insert" ? apply(defaultOf(first) ?? null) : lift(first, apply);
}
