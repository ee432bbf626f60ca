import { groupBy } from "../../src/core/collections.js";
import type { Comparison } from "./compare-folder.js";
import { meetsAims, type Pair } from "./pairs.js";
import { agrees, SETTINGS } from "./settings.js";

const share = (part: number, whole: number): string =>
  whole === 0 ? "0 of 0" : `${part} of ${whole} (${((100 * part) / whole).toFixed(1)}%)`;

function summaryOf({ sourceFolder, cmakeVersion, pairs, settings }: Comparison): string[] {
  const found = pairs.cmakeCount - pairs.missing.length;
  const agreement = SETTINGS.map((name) => {
    const compared = settings.filter(({ setting }) => setting === name);
    return `${name} ${compared.filter(agrees).length}/${compared.length}`;
  });
  return [
    `${sourceFolder}, CMake ${cmakeVersion}: ${meetsAims(pairs) ? "meets" : "misses"} the aims`,
    `  CMake's pairs that are ours, with the right kind: ${share(found, pairs.cmakeCount)}`,
    `    without our optional ones: ${share(found - pairs.onlyOptional.length, pairs.cmakeCount)}`,
    `  our default pairs that are not CMake's: ${share(pairs.extra.length, pairs.defaultCount)}`,
    `  targets that agree: ${agreement.join(", ")}`,
  ];
}

function byTarget<Entry extends Pair>(pairs: readonly Entry[], labelOf: (pair: Entry) => string): string[] {
  const groups = groupBy(pairs, (pair) => `${labelOf(pair)}: ${pair.target} (${pair.kind})`);
  return [...groups].map(([heading, group]) => `${heading}: ${group.map(({ source }) => source).join(" ")}`);
}

/** One line for each target and sort of difference. */
export function differencesOf({ pairs, settings }: Comparison): string[] {
  const differing = settings.flatMap(({ target, setting, missing, extra }) => [
    { target, what: `${setting} that only CMake has`, values: missing },
    { target, what: `${setting} that only we have`, values: extra },
  ]);
  return [
    ...byTarget(pairs.missing, ({ why }) => `missing, ${why}`),
    ...byTarget(pairs.extra, () => "extra"),
    ...byTarget(pairs.onlyOptional, () => "only optional"),
    ...differing
      .filter(({ values }) => values.length > 0)
      .map(({ target, what, values }) => `${what}: ${target}: ${values.map((value) => value || ".").join(" ")}`),
  ];
}

export function describeComparison(comparison: Comparison): string {
  const unread = comparison.unread.map(({ path, line, reason }) => `unread: ${path}:${line}: ${reason}`);
  const details = [...differencesOf(comparison), ...unread].map((line) => `  ${line}`);
  return [...summaryOf(comparison), ...details].join("\n");
}
