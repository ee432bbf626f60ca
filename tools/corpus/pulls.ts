// Shows what a user would meet: the comments that a repository's last commits would get as pull requests.
import { Command } from "commander";
import { type Finding, isBrief } from "../../src/core/finding.js";
import { introducedFindings } from "../../src/pull-request/decide/compare.js";
import { fieldsOf, git } from "../../src/snapshot/git.js";
import { commitSnapshot } from "../../src/snapshot/git-commit.js";
import { between } from "../harness/options.js";
import { defaultSettings, lineOf, newAnalyzer } from "./analysis.js";

const command = new Command("npm run pulls --")
  .description("Compares each of a repository's last commits with its parent, and prints what would get a comment.")
  .argument("<folder>", "a git repository")
  .option("--commits <count>", "how many, along first parents", between(1, 100_000), 200)
  .option("--json", "print one JSON object at the end")
  .parse();
const [folder = "."] = command.args;
const options = command.opts<{ commits: number; json?: boolean }>();

function renamesBetween(base: string, head: string): Map<string, string> {
  const fields = fieldsOf(git(folder, ["diff-tree", "-r", "-z", "-M", "--diff-filter=R", "--name-status", base, head]));
  const renames = new Map<string, string>();
  for (let index = 0; index < fields.length; index += 3) renames.set(fields[index + 1] ?? "", fields[index + 2] ?? "");
  return renames;
}

function print(commit: string, finding: Finding): void {
  console.log(`${commit.slice(0, 10)} ${finding.severity} ${lineOf(finding)}`);
  for (const { path, line, note } of finding.trace) console.log(`    ${path}:${line} ${note}`);
}

const analyzer = newAnalyzer();
const settings = defaultSettings();
const findingsAt = async (commit: string): Promise<Finding[]> =>
  (await analyzer.analyze(commitSnapshot(folder, commit), settings)).findings;

const listed = git(folder, ["rev-list", "--first-parent", "--reverse", `--max-count=${options.commits + 1}`, "HEAD"]);
const [oldest = "", ...commits] = listed.toString().trim().split("\n");
if (commits.length === 0) command.error("No commit has a parent", { exitCode: 2 });

const comments: (Finding & { commit: string })[] = [];
let base = { commit: oldest, findings: await findingsAt(oldest) };
for (const commit of commits) {
  const findings = await findingsAt(commit);
  for (const finding of introducedFindings(base.findings, findings, renamesBetween(base.commit, commit))) {
    if (isBrief(finding)) continue;
    comments.push({ commit, ...finding });
    if (!options.json) print(commit, finding);
  }
  base = { commit, findings };
}
await analyzer.close();

const notes = comments.filter(({ severity }) => severity === "note").length;
const perHundred = (count: number): number => Math.round((1000 * count) / commits.length) / 10;
const figures = {
  "pull requests": commits.length,
  "errors and warnings": comments.length - notes,
  "errors and warnings per hundred": perHundred(comments.length - notes),
  "textbook notes": notes,
  "textbook notes per hundred": perHundred(notes),
};
if (options.json) console.log(JSON.stringify({ figures, comments }, undefined, 2));
else console.table(figures);
