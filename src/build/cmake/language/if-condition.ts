import { compareText } from "../../../core/collections.js";
import type { Evaluation } from "../evaluation.js";
import { type Argument, casesOf, inEachCase, whereTrue, type Word } from "../values/alternatives.js";
import { ALWAYS, and, anyOf, type Guard, guardOf, NEVER, not, or } from "../values/guard.js";
import {
  isFalseConstant,
  isTrueConstant,
  isUnknown,
  type Value,
  valueOf,
  whereAny,
  whereHas,
} from "../values/guarded-list.js";
import { BUILD_FOLDER, isAbsolute, repositoryPath } from "../virtual-paths.js";
import type { Match } from "./patterns.js";

type Term = Word | Guard;

const COMPARISON = /^(STR|VERSION_|PATH_|)(LESS|GREATER|EQUAL|LESS_EQUAL|GREATER_EQUAL)$/;

export function compareVersions(left: string, right: string): number {
  const [ours = [], theirs = []] = [left, right].map((text) => text.split(".", 8).map((part) => parseInt(part) || 0));
  for (let index = 0; index < Math.max(ours.length, theirs.length); index++) {
    const difference = (ours[index] ?? 0) - (theirs[index] ?? 0);
    if (difference !== 0) return difference;
  }
  return 0;
}

/** For `LESS`, `STREQUAL`, `VERSION_GREATER_EQUAL` and the like. */
export function compare(operator: string, left: string, right: string): boolean {
  const [, kind, relation = ""] = COMPARISON.exec(operator) ?? [];
  const byNumber = (): number => parseFloat(left) - parseFloat(right);
  const order = kind === "VERSION_" ? compareVersions(left, right) : kind ? compareText(left, right) : byNumber();
  if (Number.isNaN(order)) return false;
  return relation.includes(order === 0 ? "EQUAL" : order < 0 ? "LESS" : "GREATER");
}

export function storeMatch({ variables }: Evaluation, match: Match | undefined): void {
  const groups = match?.groups ?? [];
  for (let index = 0; index < 10; index++) {
    const name = `CMAKE_MATCH_${index}`;
    if (index < groups.length || variables.scope.knows(name)) variables.setText(name, groups[index] ?? "");
  }
  variables.setText("CMAKE_MATCH_COUNT", String(Math.max(0, groups.length - 1)));
}

export function whereTarget(cmake: Evaluation, name: string): Guard {
  const declared = cmake.targets.get(name)?.guard;
  if (declared) return declared;
  const provider = isUnknown(name) ? ALWAYS : (cmake.variables.packageOf(name)?.isFound ?? NEVER);
  return and(provider, cmake.configurations.perhaps(`target ${name}`));
}

function whereDefined({ variables }: Evaluation, name: string): Guard {
  const [, table, inner = ""] = /^(ENV|CACHE)\{(.*)\}$/.exec(name) ?? [];
  if (table) return whereAny(table === "ENV" ? variables.environment(inner) : variables.cache.get(inner));
  return or(whereAny(variables.get(name)), variables.whereGiven(name));
}

function whereExists(cmake: Evaluation, text: string, isWanted: (path: string) => boolean): Guard {
  if (text === "") return NEVER;
  const path = cmake.sourcePath(text);
  if (isWanted(path)) return ALWAYS;
  if (path.startsWith(BUILD_FOLDER))
    return path === cmake.directory.binary ? ALWAYS : cmake.configurations.optionally(path);
  // A checkout may have what the snapshot lacks, such as a submodule or a file of local settings.
  const isOurs = repositoryPath(path) !== undefined && !path.endsWith("/.git");
  return isOurs ? cmake.configurations.optionally(path) : cmake.configurations.perhaps(path);
}

const whereThere = (cmake: Evaluation, text: string): Guard =>
  whereExists(cmake, text, (path) => cmake.isFile(path) || cmake.isFolder(path) || cmake.outputs.has(path));

const UNARY = new Map<string, (cmake: Evaluation, text: string) => Guard>([
  ["DEFINED", whereDefined],
  ["TARGET", whereTarget],
  ["EXISTS", whereThere],
  ["IS_READABLE", whereThere],
  ["IS_WRITABLE", whereThere],
  ["IS_EXECUTABLE", (cmake, text) => cmake.configurations.perhaps(`executable ${text}`)],
  [
    "IS_DIRECTORY",
    (cmake, text) =>
      cmake.isFile(cmake.sourcePath(text)) ? NEVER : whereExists(cmake, text, (path) => cmake.isFolder(path)),
  ],
  ["IS_SYMLINK", () => NEVER],
  ["IS_ABSOLUTE", (_, text) => guardOf(isAbsolute(text))],
  ["POLICY", () => ALWAYS],
  ["TEST", (cmake, text) => cmake.configurations.perhaps(`test ${text}`)],
  [
    "COMMAND",
    (cmake, text) => {
      const name = text.toLowerCase();
      const routines = cmake.routines.get(name);
      if (routines) return anyOf(routines.map(({ guard }) => guard));
      return cmake.commands.has(name) ? ALWAYS : cmake.configurations.optionally(`command ${name}`);
    },
  ],
]);

const isWord = (term: Term | undefined): term is Word => term !== undefined && "text" in term;

const keywordOf = (term: Term | undefined): string => (isWord(term) && !term.isQuoted ? term.text : "");

function truthOfTerm({ configurations, variables }: Evaluation, term: Term): Guard {
  if (!isWord(term)) return term;
  const { text, isQuoted } = term;
  if (isUnknown(text)) return configurations.perhaps(text);
  if (isTrueConstant(text)) return ALWAYS;
  if (isFalseConstant(text) || isQuoted) return NEVER;
  const value = variables.get(text);
  return value.length > 0 ? whereTrue(configurations, value) : variables.whereGiven(text);
}

/** The texts of an operand, which is a variable if there is one of that name. */
function operandOf(cmake: Evaluation, term: Term): Value {
  if (!isWord(term)) return [...valueOf("1", term), ...valueOf("0", not(term))];
  const value = term.isQuoted ? [] : cmake.variables.get(term.text);
  if (value.length === 0) return [{ text: term.text, guard: ALWAYS }];
  const isSet = whereAny(value);
  const cases = casesOf(cmake.configurations, value);
  if (cmake.configurations.judge(isSet) === "always") return cases;
  return [...cases.map(({ text, guard }) => ({ text, guard: and(guard, isSet) })), ...valueOf(term.text, not(isSet))];
}

function whereMatches(cmake: Evaluation, text: string, pattern: string, guard: Guard): Guard {
  const { configurations, variables } = cmake;
  const matches = isUnknown(text + pattern) ? undefined : cmake.patterns.matches(pattern, text);
  const match = matches?.[0];
  if (match) configurations.under(guard, () => storeMatch(cmake, match));
  if (matches) return guardOf(match !== undefined);
  if (pattern.includes("(")) configurations.under(guard, () => variables.setUnknown("CMAKE_MATCH_1"));
  return configurations.perhaps(`${text} MATCHES ${pattern}`);
}

function binary(cmake: Evaluation, left: Term, operator: string, right: Term): Guard {
  const { configurations, variables } = cmake;
  const written = isWord(right) ? right.text : "";
  const test = (text: string, guard: Guard): Guard => {
    if (operator === "MATCHES") return whereMatches(cmake, text, written, guard);
    const perhaps = (other: string): Guard => configurations.perhaps(`${text} ${operator} ${other}`);
    if (operator === "IS_NEWER_THAN") return perhaps(written);
    if (operator === "IN_LIST") {
      const list = variables.get(written);
      const doubtful = list.filter((element) => isUnknown(element.text + text));
      return or(whereHas(list, text), and(whereAny(doubtful), perhaps(written)));
    }
    const results = operandOf(cmake, right).map((other) => {
      const isKnown = text === other.text || !isUnknown(text + other.text);
      return and(other.guard, isKnown ? guardOf(compare(operator, text, other.text)) : perhaps(other.text));
    });
    return anyOf(results);
  };
  const result = anyOf(operandOf(cmake, left).map(({ text, guard }) => and(guard, test(text, guard))));
  return result === NEVER ? variables.whereGiven(keywordOf(left)) : result;
}

/** Replaces each operator that `apply` knows, and its operands, from left to right. */
function withBinary(terms: Term[], apply: (left: Term, operator: string, right: Term) => Guard | undefined): Term[] {
  const result: Term[] = [];
  for (let index = 0; index < terms.length; index++) {
    const [left, term, right] = [result.at(-1), terms[index] as Term, terms[index + 1]];
    const applied = left && right && apply(left, keywordOf(term), right);
    if (applied) {
      result[result.length - 1] = applied;
      index++;
    } else result.push(term);
  }
  return result;
}

function withUnary(terms: Term[], apply: (operator: string, operand: Term) => Guard | undefined): Term[] {
  const result: Term[] = [];
  for (const term of terms) {
    const applied = apply(keywordOf(result.at(-1)), term);
    if (applied) result[result.length - 1] = applied;
    else result.push(term);
  }
  return result;
}

/** CMake gives `AND` and `OR` the same precedence. */
function withoutParentheses(cmake: Evaluation, written: Term[]): Guard {
  let terms = withUnary(written, (operator, operand) => {
    const test = UNARY.get(operator);
    if (!test || !isWord(operand)) return undefined;
    return isUnknown(operand.text) ? cmake.configurations.perhaps(operator + operand.text) : test(cmake, operand.text);
  });
  terms = withBinary(terms, (left, operator, right) => {
    const isTest = COMPARISON.test(operator) || ["MATCHES", "IN_LIST", "IS_NEWER_THAN"].includes(operator);
    return isTest ? binary(cmake, left, operator, right) : undefined;
  });
  terms = withUnary(terms, (operator, operand) => (operator === "NOT" ? not(truthOfTerm(cmake, operand)) : undefined));
  terms = withBinary(terms, (left, operator, right) => {
    const combine = operator === "AND" ? and : operator === "OR" ? or : undefined;
    return combine?.(truthOfTerm(cmake, left), truthOfTerm(cmake, right));
  });
  // Terms are left over when a reference came to nothing, as in `if(${unset} MATCHES x)`.
  return terms.length === 1 ? truthOfTerm(cmake, terms[0] as Term) : NEVER;
}

export function whereWordsHold(cmake: Evaluation, words: readonly Word[]): Guard {
  const outer: Term[][] = [];
  let terms: Term[] = [];
  cmake.spend(words.length);
  for (const word of words) {
    if (keywordOf(word) === "(") {
      outer.push(terms);
      terms = [];
    } else if (keywordOf(word) === ")" && outer.length > 0) {
      const inner = withoutParentheses(cmake, terms);
      terms = outer.pop() ?? [];
      terms.push(inner);
    } else terms.push(word);
  }
  return withoutParentheses(cmake, terms);
}

/** Where the condition of an `if` or `while` holds. */
export function whereHolds(cmake: Evaluation, args: readonly Argument[]): Guard {
  let [holds, fails] = [NEVER, NEVER];
  inEachCase(cmake.configurations, args, (words, guard) => {
    const result = whereWordsHold(cmake, words);
    holds = or(holds, and(guard, result));
    fails = or(fails, and(guard, not(result)));
  });
  return fails === NEVER && holds !== NEVER ? ALWAYS : holds;
}
