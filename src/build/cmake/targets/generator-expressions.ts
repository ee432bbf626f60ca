import type { CMakeTarget, Evaluation } from "../evaluation.js";
import { compare, whereTarget } from "../language/if-condition.js";
import { casesOf, concatenated, whereTrue } from "../values/alternatives.js";
import { ALWAYS, and, anyOf, type Guard, guardOf, not } from "../values/guard.js";
import {
  choice,
  type Element,
  elementOf,
  guarded,
  isUnknown,
  nonEmpty,
  textsOf,
  type Value,
  valueOf,
  whereHas,
  withText,
} from "../values/guarded-list.js";
import { absolutePath } from "../virtual-paths.js";

/** Prefixes that say how an element of the result refers to a target. */
export const OBJECTS_OF = "objects of ";
export const WHOLE_ARCHIVE_OF = "whole archive of ";

interface Expression {
  /** The name first. */
  parameters: Node[][];
}

type Node = string | Expression;

const COMPARISON = /^(STREQUAL|EQUAL|VERSION_\w+)$/;
const TRANSPARENT = new Set([
  "BUILD_INTERFACE",
  "BUILD_LOCAL_INTERFACE",
  "LINK_ONLY",
  "COMPILE_ONLY",
  "TARGET_NAME",
  "HOST_LINK",
  "GENEX_EVAL",
  "REMOVE_DUPLICATES",
  "SHELL_PATH",
]);
const CHARACTERS = new Map(Object.entries({ "ANGLE-R": ">", COMMA: ",", SEMICOLON: ";", QUOTE: '"' }));
const VARIABLES = new Map([
  ["CONFIG", "CMAKE_BUILD_TYPE"],
  ["CONFIGURATION", "CMAKE_BUILD_TYPE"],
  ["PLATFORM_ID", "CMAKE_SYSTEM_NAME"],
  ...["C", "CXX"].flatMap((language) =>
    ["ID", "VERSION", "FRONTEND_VARIANT"].map(
      (what) => [`${language}_COMPILER_${what}`, `CMAKE_${language}_COMPILER_${what}`] as const,
    ),
  ),
]);

function parse(text: string): Node[] {
  const top: Node[] = [];
  const open: Expression[] = [];
  for (const [token] of text.matchAll(/\$<|[>:,]|[^$>:,]+|\$/g)) {
    const parameters = open.at(-1)?.parameters;
    const nodes = parameters?.at(-1) ?? top;
    if (token === "$<") {
      const expression = { parameters: [[]] };
      nodes.push(expression);
      open.push(expression);
    } else if (parameters && token === ">") open.pop();
    else if (parameters && token === (parameters.length === 1 ? ":" : ",")) parameters.push([]);
    else nodes.push(token);
  }
  return top;
}

const flag = (guard: Guard): Value => choice(guard, "1", "0");

/** Evaluates the generator expressions in a target's properties, for its C++ sources. */
export class Generation {
  /** The properties that are being evaluated, since one may refer to itself. */
  private readonly open = new Set<string>();

  constructor(
    private readonly cmake: Evaluation,
    private readonly target: CMakeTarget,
  ) {}

  /** An expression with a semicolon in it is spread over several elements, which are put together again. */
  evaluate(value: Value): Value {
    const { configurations } = this.cmake;
    const result: Element[] = [];
    const balanceOf = ({ text }: Element): number => text.split("$<").length - text.split(">").length;
    for (let index = 0; index < value.length;) {
      const first = value[index++] as Element;
      if (!first.text.includes("$<")) {
        result.push(first);
        continue;
      }
      const group = [first];
      let counted = first.guard;
      for (let nesting = balanceOf(first), next; (next = value[index]); index++) {
        if (nesting <= 0 && (group.length === 1 || balanceOf(next) >= 0)) break;
        group.push(next);
        if (balanceOf(next) === 0 || !configurations.isPossible(and(counted, next.guard))) continue;
        counted = and(counted, next.guard);
        nesting += balanceOf(next);
      }
      for (const { text, guard } of group.length === 1 ? group : casesOf(configurations, group)) {
        this.cmake.spend(text.length / 5);
        for (const element of guarded(this.sequence(parse(text)), guard)) result.push(element);
      }
    }
    return nonEmpty(configurations.live(result));
  }

  private sequence(nodes: readonly Node[]): Value {
    const { configurations } = this.cmake;
    return nodes.reduce<Value>((value, node) => {
      const next = typeof node === "string" ? valueOf(node) : this.cmake.nested(() => this.expression(node));
      return concatenated(configurations, value, next);
    }, []);
  }

  private expression({ parameters: [head = [], ...parameters] }: Expression): Value {
    const { configurations } = this.cmake;
    const values = parameters.map((nodes) => this.sequence(nodes));
    return casesOf(configurations, this.sequence(head)).flatMap(({ text, guard }) =>
      guarded(this.apply(text, values) ?? valueOf(configurations.unknown()), guard),
    );
  }

  /** Undefined for what is not understood. */
  private apply(name: string, values: Value[]): Value | undefined {
    const { cmake } = this;
    const { configurations } = cmake;
    const [first = [], second = [], third = []] = values;
    const isTrue = (value: Value): Guard => whereTrue(configurations, value);
    const content = (parts = values): Value =>
      parts.reduce((all, part) => concatenated(configurations, concatenated(configurations, all, valueOf(",")), part));
    const prefixed = (prefix: string, value: Value): Value => value.map((each) => withText(each, prefix + each.text));
    const variable = VARIABLES.get(name);
    if (variable) return values.length === 0 ? this.variable(variable) : flag(this.whereAmong(variable, values));
    if (CHARACTERS.has(name)) return valueOf(CHARACTERS.get(name) ?? "");
    if (values.length === 0) return name.endsWith("_LANGUAGE") ? valueOf("CXX") : undefined;
    if (name === "1" || TRANSPARENT.has(name)) return content();
    if (isUnknown(name)) return guarded(content(), configurations.perhaps(name));
    if (COMPARISON.test(name)) return flag(this.whereCompares(name, first, second));
    switch (name) {
      case "0":
      case "INSTALL_INTERFACE":
      case "DEVICE_LINK":
        return [];
      case "BOOL":
        return flag(isTrue(first));
      case "NOT":
        return flag(not(isTrue(first)));
      case "AND":
        return flag(values.map(isTrue).reduce(and, ALWAYS));
      case "OR":
        return flag(anyOf(values.map(isTrue)));
      case "IF":
        return [...guarded(second, isTrue(first)), ...guarded(third, not(isTrue(first)))];
      case "IN_LIST":
        return flag(anyOf(first.map(({ text, guard }) => and(guard, whereHas(second, text)))));
      case "COMPILE_LANGUAGE":
      case "LINK_LANGUAGE":
        return flag(whereHas(values.flat(), "CXX"));
      case "COMPILE_LANG_AND_ID":
      case "LINK_LANG_AND_ID":
        return flag(and(whereHas(first, "CXX"), this.whereAmong("CMAKE_CXX_COMPILER_ID", values.slice(1))));
      case "LOWER_CASE":
        return content().map((element) => withText(element, element.text.toLowerCase()));
      case "UPPER_CASE":
        return content().map((element) => withText(element, element.text.toUpperCase()));
      case "TARGET_EXISTS":
        return flag(anyOf(first.map(({ text, guard }) => and(guard, whereTarget(cmake, text)))));
      case "TARGET_NAME_IF_EXISTS":
        return first.map(({ text, guard }) => elementOf(text, and(guard, whereTarget(cmake, text))));
      case "TARGET_OBJECTS":
        return prefixed(OBJECTS_OF, first);
      case "TARGET_FILE":
      case "TARGET_LINKER_FILE":
        return first;
      case "TARGET_GENEX_EVAL":
        return second;
      case "LINK_GROUP":
        return values.slice(1).flat();
      case "LINK_LIBRARY":
        return prefixed(textsOf(first).includes("WHOLE_ARCHIVE") ? WHOLE_ARCHIVE_OF : "", values.slice(1).flat());
      case "TARGET_PROPERTY":
        return this.property(
          values.length > 1 ? cmake.targetNamed(cmake.likeliest(first)) : this.target,
          values.at(-1) ?? [],
        );
      default:
        return undefined;
    }
  }

  private property(target: CMakeTarget | undefined, name: Value): Value | undefined {
    const property = this.cmake.likeliest(name);
    const key = `${target?.name} ${property}`;
    if (!target) return undefined;
    if (this.open.has(key)) return [];
    this.open.add(key);
    const value = this.evaluate(target.properties.get(property));
    this.open.delete(key);
    const isPaths = /(SOURCES|INCLUDE_DIRECTORIES)$/.test(property);
    const placed = (text: string): string =>
      text.startsWith(OBJECTS_OF) ? text : absolutePath(target.directory.source, text);
    return isPaths ? value.map((element) => withText(element, placed(element.text))) : value;
  }

  private variable(name: string): Value {
    const value = this.target.directory.scope.get(name);
    return value.length > 0 ? value : this.cmake.variables.cache.get(name);
  }

  private whereAmong(variable: string, candidates: Value[]): Guard {
    const lowered = (value: Value): Value => value.map((element) => withText(element, element.text.toLowerCase()));
    const value = lowered(this.variable(variable));
    return anyOf(candidates.map((candidate) => this.whereCompares("STREQUAL", value, lowered(candidate))));
  }

  private whereCompares(operator: string, left: Value, right: Value): Guard {
    const { configurations } = this.cmake;
    const others = casesOf(configurations, right);
    const results = casesOf(configurations, left).flatMap(({ text, guard }) =>
      others.map((other) => {
        const isKnown = !isUnknown(text + other.text);
        const holds = isKnown
          ? guardOf(compare(operator, text, other.text))
          : configurations.perhaps(`${text} ${operator} ${other.text}`);
        return and(and(guard, other.guard), holds);
      }),
    );
    return anyOf(results);
  }
}
