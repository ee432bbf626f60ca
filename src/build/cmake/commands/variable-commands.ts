import { quotedWordsOf, unquoted } from "../../shell-words.js";
import type { Evaluation } from "../evaluation.js";
import { compareVersions, whereWordsHold } from "../language/if-condition.js";
import { changeable } from "../language/platform.js";
import { type Argument, flattened, leading, shifted, whereTrue } from "../values/alternatives.js";
import { ALWAYS, and, type Guard, not, or } from "../values/guard.js";
import {
  choice,
  elementOf,
  guarded,
  isUnknown,
  nonEmpty,
  splitList,
  textsOf,
  type Value,
  valueOf,
  whereAny,
} from "../values/guarded-list.js";
import { type Commands, listOf, onFirst, onWords, sectionsOf } from "./command-forms.js";

const textAt = (args: readonly Argument[], index: number): string | undefined => args.at(index)?.value[0]?.text;

/** Whether a policy has its new behaviour, which came with this version. */
export function isPolicyNew(cmake: Evaluation, policy: string, version: string): boolean {
  const textOf = (name: string): string => cmake.likeliest(cmake.variables.get(name));
  const stated = textOf(`policy ${policy}`);
  if (stated) return stated === "NEW";
  const isRecent = compareVersions(textOf("policy version") || version, version) >= 0;
  return isRecent || textOf(`CMAKE_POLICY_DEFAULT_${policy}`) === "NEW";
}

/** Sets a cache entry where there is none yet. */
function offer(cmake: Evaluation, name: string, value: Value, hidesVariable: boolean): void {
  const { configurations, variables } = cmake;
  configurations.under(not(whereAny(variables.cache.get(name))), () => {
    variables.cache.set(name, value);
    if (hidesVariable && variables.scope.knows(name)) variables.set(name, []);
  });
}

/** A switch that is as `usual` says until the user turns it the other way. */
function switchOf({ configurations }: Evaluation, name: string, usual: Guard): Value {
  const isTurned = configurations.optionally(name);
  return choice(or(and(usual, not(isTurned)), and(not(usual), isTurned)), "ON", "OFF");
}

export function declareOption(cmake: Evaluation, name: string, usual: Guard): void {
  offer(cmake, name, switchOf(cmake, name, usual), !isPolicyNew(cmake, "CMP0077", "3.13"));
}

function setCached(cmake: Evaluation, name: string, value: Value, [type, , force]: (string | undefined)[]): void {
  const { configurations, variables } = cmake;
  const hidesVariable = !isPolicyNew(cmake, "CMP0126", "3.21");
  if (type === "INTERNAL" || force === "FORCE") {
    variables.cache.set(name, value);
    if (hidesVariable && variables.scope.knows(name)) variables.set(name, []);
  } else if (type === "BOOL")
    offer(cmake, name, switchOf(cmake, name, whereTrue(configurations, value)), hidesVariable);
  else offer(cmake, name, changeable(cmake, name, value), hidesVariable);
}

function set(cmake: Evaluation, name: string, args: Argument[], command: string): void {
  const { variables } = cmake;
  const environment = /^ENV\{(.*)\}$/.exec(name)?.[1];
  const cache = [-3, -4].find((index) => textAt(args, index) === "CACHE");
  if (environment !== undefined) variables.environmentTable.set(environment, flattened(args));
  else if (textAt(args, -1) === "PARENT_SCOPE") variables.scope.setInParent(name, flattened(args.slice(0, -1)));
  else if (command === "unset") (args.length > 0 ? variables.cache : variables.scope).set(name, []);
  else if (cache === undefined) variables.set(name, flattened(args));
  else {
    const value = flattened(args.slice(0, cache));
    const details = args.slice(cache + 1).map((argument) => argument.value[0]?.text);
    setCached(cmake, name, value.length > 0 ? value : valueOf(""), details);
  }
}

function dependentOption(cmake: Evaluation, name: string, args: Argument[]): void {
  const { configurations, variables } = cmake;
  const [, usual = [], conditions = [], otherwise = []] = leading(configurations, args, 4).values;
  const isAvailable = nonEmpty(conditions).reduce((all, { text, guard }) => {
    const words = (text.match(/"[^"]*"|[()]|[^\s()]+/g) ?? []).map((word) => {
      const isQuoted = word.startsWith('"');
      return { text: isQuoted ? word.slice(1, -1) : word, isQuoted };
    });
    return and(all, or(not(guard), whereWordsHold(cmake, words)));
  }, ALWAYS);
  configurations.under(isAvailable, () => declareOption(cmake, name, whereTrue(configurations, usual)));
  configurations.under(not(isAvailable), () => variables.set(name, otherwise));
}

function parseArguments(cmake: Evaluation, first: string, written: Argument[]): void {
  const { configurations, variables } = cmake;
  const isFromArgv = first === "PARSE_ARGV";
  const prefix = isFromArgv ? textAt(written, 1) : first;
  const { values, rest } = leading(configurations, isFromArgv ? written.slice(2) : written, 3);
  const [flags = [], singles = [], lists = []] = values.map((value) => textsOf(nonEmpty(value)));
  let given = listOf(rest).flatMap((element) => splitList(element.text).map((text) => elementOf(text, element.guard)));
  if (isFromArgv) {
    const start = Math.min(Number(textAt(written, 0)) || 0, 100);
    const skipped = Array.from({ length: start }, (_, index) => variables.get(`ARGV${index}`)).flat();
    given = [...nonEmpty(variables.get("ARGV").slice(skipped.length))];
  }
  const sections = sectionsOf(cmake, given, { flags, singles, lists });
  cmake.spend(flags.length + singles.length + lists.length);
  for (const flag of flags) variables.set(`${prefix}_${flag}`, choice(sections.where(flag), "TRUE", "FALSE"));
  for (const keyword of lists) variables.set(`${prefix}_${keyword}`, sections.of(keyword));
  for (const keyword of singles) {
    variables.set(`${prefix}_${keyword}`, shifted(configurations, sections.of(keyword).toReversed()).firsts);
  }
  variables.set(`${prefix}_UNPARSED_ARGUMENTS`, sections.of(""));
  const missing = [...singles, ...lists].filter((keyword) => sections.of(keyword).length === 0);
  variables.set(
    `${prefix}_KEYWORDS_MISSING_VALUES`,
    missing.flatMap((keyword) => guarded(valueOf(keyword), sections.where(keyword))),
  );
}

/** A command line's words, without their quotes. */
export const shellWords = (line: string): string[] => quotedWordsOf(line).map(unquoted);

function separateArguments({ variables }: Evaluation, name: string, args: Argument[]): void {
  const lines = args.length === 0 ? variables.get(name) : flattened(args.slice(1));
  const split = args.length === 0 ? (line: string): string[] => line.split(" ") : shellWords;
  variables.set(
    name,
    lines.flatMap(({ text, guard }) => split(text).map((word) => elementOf(word, guard))),
  );
}

function setPolicyVersion({ variables }: Evaluation, range: string): void {
  if (!isUnknown(range)) variables.setText("policy version", range.split("...").at(-1) ?? "");
}

export const VARIABLE_COMMANDS: Commands = {
  set: onFirst(set),
  unset: onFirst(set),
  option: onFirst((cmake, name, args) =>
    declareOption(cmake, name, whereTrue(cmake.configurations, flattened(leading(cmake.configurations, args, 1).rest))),
  ),
  cmake_dependent_option: onFirst(dependentOption),
  cmake_parse_arguments: onFirst(parseArguments),
  separate_arguments: onFirst(separateArguments),
  cmake_minimum_required: onWords((cmake, [, range = ""]) => {
    setPolicyVersion(cmake, range);
    cmake.variables.setText("CMAKE_MINIMUM_REQUIRED_VERSION", range.split("...")[0] ?? "");
  }),
  // A policy is kept as a variable that no script can name, which has nearly the same scope.
  cmake_policy: onWords((cmake, [mode, subject = "", setting = ""]) => {
    if (mode === "VERSION") setPolicyVersion(cmake, subject);
    else if (mode === "SET") cmake.variables.setText(`policy ${subject}`, setting);
    else if (mode === "GET") cmake.variables.setText(setting, "NEW");
  }),
};
