import { folderOf, foldersAbove } from "../build/file-tree.js";
import { compareText, groupBy } from "../core/collections.js";
import { matcherOf } from "../core/globs.js";
import { kindOfPath } from "../core/paths.js";
import type { Disowned, Unreported } from "../core/report.js";
import type { Gathered } from "./gather.js";
import type { AnalysisSettings } from "./settings.js";

/** Why nothing is reported in a file, if that is so. */
export type Exclusion = (path: string) => Disowned | undefined;

export function exclusionOf({ ownership }: Gathered, { ignore, rootPrefix = "" }: AnalysisSettings): Exclusion {
  const isIgnored = matcherOf(ignore);
  return (path) =>
    isIgnored(rootPrefix + path)
      ? { kind: "ignored", folder: folderOf(path), reason: "`ignore` in the config" }
      : ownership.of(path);
}

/** Groups the files that are left out by reason and outermost folder, largest first. */
export function unreportedAmong(
  paths: readonly string[],
  exclusion: Exclusion,
  hiddenFindings: ReadonlyMap<string, number>,
  buildTrees: Gathered["buildTrees"],
): Unreported[] {
  const excluded = paths.flatMap((path) => {
    const why = exclusion(path);
    return why ? [{ path, why }] : [];
  });
  const groups = [...groupBy(excluded, ({ why }) => `${why.kind} ${why.reason}`).values()].flatMap((alike) => {
    const folders = new Set(alike.map(({ why }) => why.folder));
    const byFolder = groupBy(alike, ({ why }) => foldersAbove(why.folder).find((at) => folders.has(at)) ?? why.folder);
    return [...byFolder].map(([folder, files]): Unreported => {
      const { why } = files[0] as (typeof files)[number];
      const findings = files.reduce((sum, { path }) => sum + (hiddenFindings.get(path) ?? 0), 0);
      return { ...why, folder, paths: files.map(({ path }) => path), findings };
    });
  });
  for (const [folder, all] of buildTrees) {
    const code = all.filter((path) => (kindOfPath(path) ?? "foreign") !== "foreign").sort(compareText);
    if (code.length > 0) groups.push({ kind: "generated", folder, reason: "a build tree", paths: code, findings: 0 });
  }
  return groups.sort((left, right) => right.paths.length - left.paths.length || compareText(left.folder, right.folder));
}
