import type { CMakeTarget, Command, Evaluation } from "../evaluation.js";
import { type Argument, casesOf, flattened, inEachCase, shifted } from "../values/alternatives.js";
import { isUnknown, nonEmpty, type Value } from "../values/guarded-list.js";
import { type Keywords, Sections } from "../values/sections.js";

export type Commands = Record<string, Command>;

/** A command that works on plain texts. It is run once for each way that its arguments can come out. */
export const onWords =
  (run: (cmake: Evaluation, words: string[], name: string) => void): Command =>
  (cmake, args, name) =>
    inEachCase(cmake.configurations, args, (words) => {
      const texts = words.map(({ text }) => text);
      run(cmake, texts, name);
    });

/** A command that is run once for each text that its first argument can have. */
export const onFirst =
  (run: (cmake: Evaluation, first: string, rest: Argument[], name: string) => void): Command =>
  (cmake, args, name) => {
    const { configurations } = cmake;
    const { firsts, rest } = shifted(configurations, args);
    for (const first of firsts) {
      configurations.under(first.guard, () => {
        for (const { text, guard } of casesOf(configurations, first.value)) {
          configurations.under(guard, () => {
            const live = rest.filter((argument) => configurations.truthOf(argument.guard) !== "never");
            run(cmake, text, live, name);
          });
        }
      });
    }
  };

/** A command whose first argument says which of several it is. */
export function withModes(modes: Commands, otherwise?: Command): Command {
  const table = new Map(Object.entries(modes));
  return onFirst((cmake, mode, rest) => (table.get(mode) ?? otherwise)?.(cmake, rest, mode));
}

/** A command that changes the target which it names first. */
export const onTarget = (run: (cmake: Evaluation, target: CMakeTarget, rest: Value, name: string) => void): Command =>
  onFirst((cmake, first, rest, name) => {
    const target = cmake.targetNamed(first);
    if (target) run(cmake, target, listOf(rest), name);
    else if (isUnknown(first)) cmake.skip(`the target of ${name}() is not known`);
  });

export const listOf = (args: readonly Argument[]): Value => nonEmpty(flattened(args));

export const sectionsOf = (cmake: Evaluation, args: Value, keywords: Keywords): Sections =>
  new Sections(cmake.configurations, args, keywords);

/** Runs something for each element, in the configurations that have it. */
export function forEach(cmake: Evaluation, value: Value, run: (text: string) => void): void {
  for (const { text, guard } of value) {
    cmake.spend(1);
    cmake.configurations.under(guard, () => run(text));
  }
}

export const wordAfter = (words: readonly string[], keyword: string): string | undefined =>
  words.includes(keyword) ? words[words.indexOf(keyword) + 1] : undefined;

export const each = (names: string, command: Command): Commands =>
  Object.fromEntries(
    names
      .trim()
      .split(/\s+/)
      .map((name) => [name, command]),
  );

export const ignored: Command = () => {};
