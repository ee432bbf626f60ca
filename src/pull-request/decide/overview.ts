import { groupBy } from "../../core/collections.js";
import type { Finding } from "../../core/finding.js";
import type { Report, Unreported } from "../../core/report.js";
import { describeBuild, describeUnreported, tallyUnreported } from "./coverage.js";
import { findingLine } from "./finding-text.js";
import { asManyAsFit, blocks, code, counted, folded, prose } from "./markdown-text.js";
import { forComment } from "./page.js";
import type { Presentation } from "./presentation.js";
import { worstFirst } from "./verdict.js";

const LIST_BYTES = 5_000;
const LATENT_BYTES = 6_000;

export function ruleTable(findings: readonly Finding[], { explanationOf }: Presentation): string {
  if (findings.length === 0) return "";
  const rows = new Map<string, { severity: string; count: number }>();
  for (const { rule, severity } of worstFirst(findings)) {
    rows.set(rule, { severity, count: (rows.get(rule)?.count ?? 0) + 1 });
  }
  const about = (rule: string): string => {
    const [firstSentence = ""] = explanationOf(rule).summary.split(/(?<=\.) /);
    return forComment(firstSentence).replaceAll("|", "\\|");
  };
  return [
    "| Rule | Severity | Findings | What it reports |",
    "| :-- | :-- | --: | :-- |",
    ...[...rows].map(([rule, { severity, count }]) => `| ${code(rule)} | ${severity} | ${count} | ${about(rule)} |`),
  ].join("\n");
}

/** The latent findings, a line each. */
export function latentFold(findings: readonly Finding[], presentation: Presentation): string {
  if (findings.length === 0) return "";
  return folded(
    `${counted(findings.length, "note")} on code that does no harm so far`,
    asManyAsFit(findings, (finding) => `- ${findingLine(finding, presentation)}`, LATENT_BYTES),
  );
}

/** Nobody should take silence about a changed file for approval, so its folder goes first. */
function leftOut(groups: readonly Unreported[], changed: ReadonlySet<string>): string {
  if (groups.length === 0) return "";
  const counts = groups.map((group) => ({ group, touched: group.paths.filter((path) => changed.has(path)).length }));
  const list = asManyAsFit(
    counts.sort((left, right) => right.touched - left.touched),
    ({ group, touched }) => `- ${describeUnreported(group, code)}${touched > 0 ? `; ${touched} changed` : ""}`,
    LIST_BYTES,
  );
  const total = counts.reduce((sum, { touched }) => sum + touched, 0);
  const share = total > 0 ? `, ${total} of them changed here` : "";
  const meaning = "If some are your own code, mark them `-linguist-vendored -linguist-generated` in `.gitattributes`.";
  return folded(tallyUnreported(groups) + share, blocks(list, meaning));
}

/** What was not read in full. Changed files go first, so a list that is cut still has them. */
export function gaps(
  { skipped, partlyParsed, unread, unreported }: Report["files"],
  changed: ReadonlySet<string> = new Set(),
): string {
  const section = (files: { path: string; reason?: string }[], state: string, meaning: string): string => {
    if (files.length === 0) return "";
    const touched = files.filter(({ path }) => changed.has(path));
    const list = asManyAsFit(
      [...touched, ...files.filter(({ path }) => !changed.has(path))],
      ({ path, reason }) =>
        `- ${code(path)}${changed.has(path) ? " (changed)" : ""}${reason ? `: ${prose(reason)}` : ""}`,
      LIST_BYTES,
    );
    const share = touched.length > 0 ? `, ${touched.length} of them changed here` : "";
    return folded(`${counted(files.length, "file")} ${state}${share}`, blocks(meaning, list));
  };
  return blocks(
    section(skipped, "skipped", "Nothing in these was checked."),
    section(
      [...groupBy(unread, ({ path }) => path)].map(([path, places]) => ({
        path,
        reason: places.map(({ line, reason }) => `at line ${line} ${reason}`).join("; "),
      })),
      "not followed to the end",
      "The analysis hit one of its bounds here, so it may have missed something.",
    ),
    section(
      partlyParsed.map((path) => ({ path })),
      "only partly read",
      "A declaration in each did not parse. If a macro from outside the repository is the cause, define it under `macros`.",
    ),
    leftOut(unreported, changed),
  );
}

export function extent({ files, standard }: Report): string {
  return `Read ${counted(files.analyzed, "file")} as ${standard.toUpperCase()}`;
}

export function buildLine({ build }: Report): string {
  const inferred = build.roots.length === 0 ? " The programs were inferred from entry points and folders." : "";
  const hint = build.unread > 0 ? " `staticwise targets` lists them." : "";
  return describeBuild(build, code) + hint + inferred;
}
