import { remembered } from "../../../core/collections.js";
import { BUILD_LIMITS } from "../../build-limits.js";
import type { Evaluation } from "../evaluation.js";
import { type Argument, casesOf, concatenated, quoted } from "../values/alternatives.js";
import { guarded, isUnknown, type Value, valueOf, withText } from "../values/guarded-list.js";
import type { WrittenArgument } from "./cmake-parser.js";

interface Reference {
  /** "", "ENV" or "CACHE". */
  table: string;
  name: Part[];
}

type Part = Value | Reference;

const MOST_PARTS_OF_A_LIST = 12;
const TOKEN = /\\[^]|\$(?:ENV|CACHE)?\{|\}|[^\\$}]+|[^]/g;
const ESCAPES = new Map(Object.entries({ t: "\t", n: "\n", r: "\r", ";": "\\;", "\n": "" }));
const parsed = new WeakMap<WrittenArgument, Part[]>();

function partsOf(text: string): Part[] {
  const outer: Part[][] = [];
  let parts: Part[] = [];
  let literal = "";
  const endLiteral = (): void => {
    if (literal) parts.push(valueOf(literal));
    literal = "";
  };
  for (const [token] of text.matchAll(TOKEN)) {
    if (token.startsWith("$") && token.endsWith("{") && outer.length < BUILD_LIMITS.depth.most) {
      endLiteral();
      const reference: Reference = { table: token.slice(1, -1), name: [] };
      parts.push(reference);
      outer.push(parts);
      parts = reference.name;
    } else if (token === "}" && outer.length > 0) {
      endLiteral();
      parts = outer.pop() ?? parts;
    } else literal += token.startsWith("\\") ? (ESCAPES.get(token.slice(1)) ?? token.slice(1)) : token;
  }
  endLiteral();
  return outer[0] ?? parts;
}

function referenced(cmake: Evaluation, { table, name }: Reference): Value {
  const { configurations, variables } = cmake;
  return casesOf(configurations, expandParts(cmake, name)).flatMap(({ text, guard }) => {
    if (isUnknown(text)) return valueOf(configurations.unknown(), guard);
    if (table === "ENV") return guarded(variables.environment(text), guard);
    if (table === "CACHE") return guarded(variables.cache.get(text), guard);
    const parameter = cmake.macroArguments?.get(text);
    return guarded(parameter ? configurations.live(parameter) : variables.get(text), guard);
  });
}

function expandParts(cmake: Evaluation, parts: readonly Part[], isProse = false): Value {
  let value: Value = [];
  for (const part of parts) {
    const next = "table" in part ? referenced(cmake, part) : part;
    value = concatenated(cmake.configurations, value, isProse ? valueOf(cmake.likeliest(next)) : next);
  }
  return parts.length > 1 ? cmake.configurations.live(value) : value;
}

export function expandArguments(cmake: Evaluation, args: readonly WrittenArgument[]): Argument[] {
  const expanded: Argument[] = [];
  for (const argument of args) {
    const { text, form } = argument;
    cmake.spend(0.25 + text.length / 50);
    const parts = remembered(parsed, argument, () => (form === "bracket" ? [valueOf(text)] : partsOf(text)));
    // Many lines with many references are a message or a file's content, whose every variant is not worth having.
    const value = expandParts(cmake, parts, parts.length > MOST_PARTS_OF_A_LIST && text.includes("\n"));
    if (form !== "unquoted") expanded.push(quoted(value.length > 0 ? value : valueOf("")));
    else {
      for (const element of value) {
        if (element.text === "") continue;
        const unescaped = withText(element, element.text.replaceAll("\\;", ";"));
        expanded.push({ value: [unescaped], guard: element.guard, isQuoted: false });
      }
    }
  }
  return expanded;
}
