import type { Program } from "../model/program.js";
import type { Problem, Rule } from "../rules/rule.js";

const FOUND = ["found"];

/** Each rule's problems. A rule skips the files in which, as the program's ledger vouches, it would find none. */
export function runRules(
  program: Program,
  rules: readonly Rule[],
  onFile?: (done: number, total: number) => void,
): Map<Rule, Problem[]> {
  const problems = new Map(rules.map((rule): [Rule, Problem[]] => [rule, []]));
  const { files, ledger } = program;
  ledger.recording(() => {
    files.forEach((file, index) => {
      for (const rule of rules) {
        if (!("check" in rule)) continue;
        let found: Problem[] | undefined;
        const verdict = ledger.recall(rule.id, file, () =>
          (found = [...rule.check(program, file)]).length > 0 ? FOUND : [],
        );
        if (verdict.length > 0)
          for (const problem of found ?? rule.check(program, file))
            problems.get(rule)?.push({ ...problem, subject: file });
      }
      onFile?.(index + 1, files.length);
    });
  });
  for (const rule of rules) if ("checkAll" in rule) problems.set(rule, [...rule.checkAll(program)]);
  return problems;
}
