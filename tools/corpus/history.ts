// Tells whether a rule reports a bug in the parent of the commit that fixed it, and no longer in that commit.
import { introducedFindings } from "../../src/pull-request/decide/compare.js";
import { commitSnapshot } from "../../src/snapshot/git-commit.js";
import { defaultSettings, lineOf, newAnalyzer } from "./analysis.js";

const [repository, rule, ...commits] = process.argv.slice(2);
if (repository === undefined || rule === undefined || commits.length === 0) {
  console.error("usage: npm run history -- GIT_FOLDER RULE COMMIT...");
  process.exit(2);
}

const analyzer = newAnalyzer();
const settings = defaultSettings([rule]);
if (!(rule in settings.rules)) throw new Error(`There is no rule ${rule}`);
for (const commit of commits) {
  const before = (await analyzer.analyze(commitSnapshot(repository, `${commit}^`), settings)).findings;
  const after =
    before.length > 0 ? (await analyzer.analyze(commitSnapshot(repository, commit), settings)).findings : [];
  const fixed = introducedFindings(after, before);
  console.log(
    `${commit} ${fixed.length > 0 ? "found" : "missed"}: ${before.length} in the parent, ${fixed.length} of them gone`,
  );
  for (const finding of fixed) console.log(`  ${lineOf(finding)}`);
  if (fixed.length === 0) process.exitCode = 1;
}
