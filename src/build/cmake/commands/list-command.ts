import { compareText } from "../../../core/collections.js";
import type { Command, Evaluation } from "../evaluation.js";
import { type Argument, concatenated, flattened, inEachCase, quoted, shifted } from "../values/alternatives.js";
import { and, type Guard, NEVER, not, or } from "../values/guard.js";
import {
  type Element,
  elementOf,
  isUnknown,
  nonEmpty,
  splitList,
  type Value,
  valueOf,
  withText,
} from "../values/guarded-list.js";
import { each, forEach, onFirst, onWords, withModes, wordAfter } from "./command-forms.js";

/** An operation that works element by element, so that each keeps its guard. */
const changing = (change: (cmake: Evaluation, list: Value, args: Argument[]) => Value): Command =>
  onFirst((cmake, name, args) => cmake.variables.set(name, change(cmake, nonEmpty(cmake.variables.get(name)), args)));

/** One that goes by position, and so is run for each way that the list can come out. Its last argument names the result. */
const query = (answer: (list: string[], words: string[]) => string | number | undefined): Command =>
  onFirst((cmake, name, args) => {
    inEachCase(cmake.configurations, [quoted(cmake.variables.get(name)), ...args], (found) => {
      const [text = "", ...words] = found.map((word) => word.text);
      const list = text === "" ? [] : splitList(text);
      cmake.checkLength(list.length * (words[0]?.length ?? 0) + (text.length * words.length) / 4);
      const result = answer(list, words.slice(0, -1)) ?? cmake.configurations.unknown();
      cmake.variables.setText(words.at(-1), String(result));
    });
  });

function guardsByText(value: Value): Map<string, Guard> {
  const guards = new Map<string, Guard>();
  for (const { text, guard } of value) guards.set(text, or(guards.get(text) ?? NEVER, guard));
  return guards;
}

const except = (element: Element, guard: Guard = NEVER): Element =>
  guard === NEVER ? element : { ...element, guard: and(element.guard, not(guard)) };

/** Each text once, where it first came, in every configuration that had it. */
export function distinct(list: Value): Value {
  return [...guardsByText(list)].map(([text, guard]) => elementOf(text, guard));
}

function pop(cmake: Evaluation, name: string, args: Argument[], mode: string): void {
  const ordered = (list: Value): Value => (mode === "POP_BACK" ? list.toReversed() : list);
  let list = ordered(nonEmpty(cmake.variables.get(name)));
  for (const output of args.length > 0 ? flattened(args) : [undefined]) {
    cmake.spend(list.length / 10);
    const { firsts, rest } = shifted(cmake.configurations, list);
    if (output) cmake.variables.set(output.text, firsts);
    list = rest;
  }
  cmake.variables.set(name, ordered(list));
}

function filter(cmake: Evaluation, [name = "", mode, , pattern = ""]: string[]): void {
  const { configurations, variables, patterns } = cmake;
  const kept = nonEmpty(variables.get(name)).flatMap((element) => {
    if (isUnknown(pattern + element.text)) return [except(element, configurations.perhaps(pattern + element.text))];
    return patterns.test(pattern, element.text) === (mode === "INCLUDE") ? [element] : [];
  });
  variables.set(name, kept);
}

function transform(cmake: Evaluation, [name = "", action = "", ...words]: string[]): void {
  const { configurations, variables, patterns } = cmake;
  const [first = "", second = ""] = words;
  const actions = new Map<string, (text: string) => string | undefined>([
    ["APPEND", (text) => text + first],
    ["PREPEND", (text) => first + text],
    ["TOLOWER", (text) => text.toLowerCase()],
    ["TOUPPER", (text) => text.toUpperCase()],
    ["STRIP", (text) => text.trim()],
    ["REPLACE", (text) => patterns.replace(first, second, text)],
  ]);
  const [selector, ...selection] = words.slice(action === "REPLACE" ? 2 : Number(action.endsWith("PEND")));
  const list = nonEmpty(variables.get(name));
  const indexes = selection.map(Number).map((index) => (index < 0 ? index + list.length : index));
  const [start = 0, stop = 0, step] = indexes;
  cmake.spend((list.length * words.length) / 10);
  const isSelected = (text: string, index: number): boolean => {
    if (selector === "FOR") return index >= start && index <= stop && (index - start) % (step || 1) === 0;
    if (selector === "REGEX") return patterns.test(selection[0] ?? "", text);
    return selector !== "AT" || indexes.includes(index);
  };
  const changed = list.map((element, index) =>
    isSelected(element.text, index)
      ? withText(element, actions.get(action)?.(element.text) ?? configurations.unknown())
      : element,
  );
  variables.set(wordAfter(words, "OUTPUT_VARIABLE") ?? name, changed);
}

/** Nearly always a test for membership, so the index is that among all the elements which can be there. */
function find(cmake: Evaluation, name: string, args: Argument[]): void {
  onWords((_, [wanted = "", output = ""]) => {
    const { configurations, variables } = cmake;
    const results: Element[] = [];
    let [index, isFound] = [0, NEVER];
    for (const { text, guard } of nonEmpty(variables.get(name))) {
      if (text === wanted || isUnknown(text + wanted)) {
        const isIt = text === wanted ? guard : and(guard, configurations.perhaps(`${text} STREQUAL ${wanted}`));
        results.push(elementOf(String(index), and(isIt, not(isFound))));
        isFound = or(isFound, isIt);
      }
      if (configurations.truthOf(guard) !== "optional") index++;
    }
    variables.set(output, [...results, ...valueOf("-1", not(isFound))]);
  })(cmake, args, name);
}

function join(cmake: Evaluation, name: string, args: Argument[]): void {
  const { configurations, variables } = cmake;
  if (cmake.likeliest(args[0]?.value ?? []) !== " ") {
    return query((list, [glue]) => list.join(glue))(cmake, [quoted(valueOf(name)), ...args], name);
  }
  const [first, ...others] = nonEmpty(variables.get(name));
  let result = first ? [first] : valueOf("");
  for (const { text, guard } of others) {
    const isSure = configurations.truthOf(guard) === "always";
    const next = { text: ` ${text}`, guard, isGlued: !isSure };
    result = isSure ? concatenated(configurations, result, [next]) : [...result, next];
  }
  forEach(cmake, flattened(args.slice(1)), (output) => variables.set(output, result));
}

export const listCommand = withModes({
  APPEND: onFirst((cmake, name, args) => cmake.variables.append(name, flattened(args))),
  PREPEND: changing((_, list, args) => [...flattened(args), ...list]),
  INSERT: changing((cmake, list, [index, ...args]) => {
    const at = Number(cmake.likeliest(index?.value ?? []));
    return [...list.slice(0, at), ...flattened(args), ...list.slice(at)];
  }),
  REMOVE_ITEM: changing((_, list, args) => {
    const removed = guardsByText(flattened(args));
    return list.map((element) => except(element, removed.get(element.text)));
  }),
  REMOVE_DUPLICATES: changing((_, list) => distinct(list)),
  REVERSE: changing((_, list) => list.toReversed()),
  SORT: changing((_, list, args) => {
    const options = flattened(args).map(({ text }) => text);
    const keyOf = ({ text }: Element): string => {
      const part = options.includes("FILE_BASENAME") ? text.slice(text.lastIndexOf("/") + 1) : text;
      const cased = options.includes("INSENSITIVE") ? part.toLowerCase() : part;
      return options.includes("NATURAL") ? cased.replace(/\d+/g, (digits) => digits.padStart(12, "0")) : cased;
    };
    const keyed = list.map((element) => ({ element, key: keyOf(element) }));
    const sorted = keyed.sort((left, right) => compareText(left.key, right.key)).map(({ element }) => element);
    return options.includes("DESCENDING") ? sorted.toReversed() : sorted;
  }),
  ...each("POP_FRONT POP_BACK", onFirst(pop)),
  FILTER: onWords(filter),
  TRANSFORM: onWords(transform),
  FIND: onFirst(find),
  JOIN: onFirst(join),
  LENGTH: query((list) => (list.some((text) => isUnknown(text.charAt(0))) ? undefined : list.length)),
  GET: query((list, indexes) => {
    const found = indexes.map((index) => (isUnknown(index) ? undefined : list.at(Number(index))));
    return found.includes(undefined) ? undefined : found.join(";");
  }),
  SUBLIST: query((list, [start, length]) =>
    list.slice(Number(start), length === "-1" ? undefined : Number(start) + Number(length)).join(";"),
  ),
  REMOVE_AT: onFirst((cmake, name, args) => {
    const list = nonEmpty(cmake.variables.get(name));
    const positions = list.flatMap(({ guard }, index) =>
      cmake.configurations.truthOf(guard) === "optional" ? [] : [index],
    );
    const removed = new Map(flattened(args).map(({ text, guard }) => [positions.at(Number(text)), guard]));
    cmake.variables.set(
      name,
      list.map((element, index) => except(element, removed.get(index))),
    );
  }),
});
