// Tells which shipped bugs we would have caught: a rule reports one in the parent of its fix, and not in the fix.
import { existsSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { Command } from "commander";
import { type Finding, SEVERITIES } from "../../src/core/finding.js";
import { introducedFindings } from "../../src/pull-request/decide/compare.js";
import { commitSnapshot } from "../../src/snapshot/git-commit.js";
import { defaultSettings, lineOf, newAnalyzer } from "./analysis.js";

const LEAST_SHARE_ABOVE_NOTE = 4 / 5;

interface FixCommit {
  repository: string;
  clone: string | undefined;
  commit: string;
  rule: string;
  mustBeFound: boolean;
}

const command = new Command("npm run history --")
  .description("Looks for the bugs of tools/corpus/fix-commits.tsv, or for those that the given commits fixed.")
  .argument("<folder>", "holds the clones, each as owner/name or name; with commits, the clone itself")
  .argument("[rule]", "the rule that should find what the commits fixed")
  .argument("[commits...]")
  .option("--rule <ids...>", "only the rows of these rules")
  .option("--repository <names...>", "only the rows of these repositories")
  .parse();
const [folder = ".", givenRule = "", ...commits] = command.args;

function listedCommits(): FixCommit[] {
  const only = command.opts<{ rule?: string[]; repository?: string[] }>();
  const [, ...lines] = readFileSync(new URL("fix-commits.tsv", import.meta.url), "utf8")
    .trim()
    .split("\n");
  return lines.flatMap((line) => {
    const [repository = "", commit = "", rule = "", , now] = line.split("\t");
    const names = [repository, basename(repository)];
    if (only.rule?.includes(rule) === false || only.repository?.some((name) => names.includes(name)) === false)
      return [];
    const clone = names.map((name) => join(folder, name)).find((path) => existsSync(path));
    return { repository, clone, commit, rule, mustBeFound: now === "found" };
  });
}

const analyzer = newAnalyzer();

/** The findings that the commit made go away. */
async function fixedBy({ commit, rule }: FixCommit, clone: string): Promise<Finding[]> {
  const settings = defaultSettings([rule]);
  if (!(rule in settings.rules)) command.error(`There is no rule ${rule}`, { exitCode: 2 });
  const before = (await analyzer.analyze(commitSnapshot(clone, `${commit}^`), settings)).findings;
  if (before.length === 0) return [];
  return introducedFindings((await analyzer.analyze(commitSnapshot(clone, commit), settings)).findings, before);
}

const rows = givenRule
  ? commits.map((commit) => ({ repository: folder, clone: folder, commit, rule: givenRule, mustBeFound: true }))
  : listedCommits();
if (rows.length === 0) command.error("There is no commit to try", { exitCode: 2 });

const total = { found: 0, aboveNote: 0, required: 0, lost: 0, requiredAboveNote: 0 };
for (const row of rows) {
  const fixed = row.clone === undefined ? [] : await fixedBy(row, row.clone);
  const severity = SEVERITIES.find((each) => fixed.some((finding) => finding.severity === each));
  const isAboveNote = severity !== undefined && severity !== "note";
  const miss = `${row.clone === undefined ? "no clone" : "missed"}${row.mustBeFound ? ", but must be found" : ""}`;
  console.log(`${row.repository} ${row.commit.slice(0, 10)} ${row.rule}: ${severity ? `found, ${severity}` : miss}`);
  for (const finding of fixed) console.log(`  ${finding.severity} ${lineOf(finding)}`);
  total.found += Number(severity !== undefined);
  total.aboveNote += Number(isAboveNote);
  if (!row.mustBeFound) continue;
  total.required++;
  total.lost += Number(severity === undefined);
  total.requiredAboveNote += Number(isAboveNote);
}
await analyzer.close();

console.log(`Found ${total.found} of ${rows.length}, ${total.aboveNote} of them above a note.`);
console.log(
  `Of the ${total.required} that must be found: ${total.lost} missed, ${total.requiredAboveNote} above a note.`,
);
process.exitCode = total.lost > 0 || total.requiredAboveNote / total.required < LEAST_SHARE_ABOVE_NOTE ? 1 : 0;
