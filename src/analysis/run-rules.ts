import { append } from "../core/collections.js";
import type { Program } from "../program/program.js";
import type { Problem, Rule } from "../rules/rule.js";

/** Each rule's problems. A file that the program's ledger vouches for gets only the rules that found something in it. */
export function runRules(
  program: Program,
  rules: readonly Rule[],
  onFile?: (done: number, total: number) => void,
): Map<Rule, Problem[]> {
  const problems = new Map<Rule, Problem[]>();
  const keep = (rule: Rule, found: Iterable<Problem>): boolean => {
    const before = problems.get(rule)?.length;
    for (const problem of found) append(problems, rule, problem);
    return problems.get(rule)?.length !== before;
  };
  const { files, ledger } = program;
  ledger.recording(() => {
    files.forEach((file, index) => {
      const finds = (rule: Rule): boolean => "check" in rule && keep(rule, rule.check(program, file));
      let hasRun = false;
      const broken = ledger.recall("rules", file, () => {
        hasRun = true;
        return rules.filter(finds).map(({ id }) => id);
      });
      if (!hasRun) rules.filter(({ id }) => broken.includes(id)).forEach(finds);
      onFile?.(index + 1, files.length);
    });
  });
  for (const rule of rules) if ("checkAll" in rule) keep(rule, rule.checkAll(program));
  return problems;
}
