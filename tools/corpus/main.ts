// Shows the findings that a change to the analyzer adds and removes on real code.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { parseArgs } from "node:util";
import type { Finding } from "../../src/core/finding.js";
import { kindOfPath } from "../../src/core/paths.js";
import { introducedFindings } from "../../src/pull-request/decide/compare.js";
import { FolderSnapshot } from "../../src/snapshot/folder.js";
import { bytesOf } from "../../src/snapshot/snapshot.js";
import { sourceTextOf } from "../../src/frontend/syntax/encoding.js";
import { defaultSettings, lineOf, newAnalyzer } from "./analysis.js";

const { values: options, positionals: folders } = parseArgs({
  allowPositionals: true,
  options: {
    save: { type: "boolean" },
    baseline: { type: "string", default: "build/corpus" },
    rule: { type: "string", multiple: true },
  },
});
if (folders.length === 0) {
  console.error("usage: npm run corpus -- [--save] [--baseline FOLDER] [--rule ID] FOLDER...");
  process.exit(2);
}

function linesOfCpp({ opened }: FolderSnapshot): number {
  const blobs = [...opened.values()].filter(({ path }) => ["source", "header"].includes(kindOfPath(path) ?? ""));
  return blobs.reduce((sum, blob) => sum + sourceTextOf(bytesOf(blob)).split("\n").length - 1, 0);
}

const analyzer = newAnalyzer();
const settings = defaultSettings(options.rule);
const rows = [];
for (const folder of folders) {
  const name = basename(resolve(folder));
  const snapshot = new FolderSnapshot(folder);
  const { findings, files } = await analyzer.analyze(snapshot, settings);
  const saved = join(options.baseline, `${name}.json`);
  const before = (existsSync(saved) ? (JSON.parse(readFileSync(saved, "utf8")) as Finding[]) : []).filter(
    ({ rule }) => rule in settings.rules,
  );
  const [added, removed] = [introducedFindings(before, findings), introducedFindings(findings, before)];
  for (const finding of added) console.log(`+ ${name}/${lineOf(finding)}`);
  for (const finding of removed) console.log(`- ${name}/${lineOf(finding)}`);
  if (options.save) {
    mkdirSync(options.baseline, { recursive: true });
    writeFileSync(saved, JSON.stringify(findings));
  }
  const counts = { findings: findings.length, added: added.length, removed: removed.length };
  rows.push({
    name,
    lines: linesOfCpp(snapshot),
    files: files.analyzed,
    partlyParsed: files.partlyParsed.length,
    ...counts,
  });
}
console.table(rows);
