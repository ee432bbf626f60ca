import type { Report } from "../../core/report.js";
import { tallyUnreported } from "../../pull-request/decide/coverage.js";
import { counted } from "../../pull-request/decide/markdown-text.js";
import { tally } from "../../pull-request/decide/verdict.js";

/** As in "1 error in 20 files, read as c++17. 1 file skipped." */
export function summaryOf({ findings, standard, files }: Report): string {
  const { analyzed, skipped, partlyParsed, unread, unreported } = files;
  const result = `${tally(findings) || "No findings"} in ${counted(analyzed, "file")}, read as ${standard}.`;
  return [
    analyzed === 0 && findings.length === 0 ? "No C++ files were analyzed." : result,
    ...(skipped.length > 0 ? [`${counted(skipped.length, "path")} skipped.`] : []),
    ...(partlyParsed.length > 0 ? [`${counted(partlyParsed.length, "file")} only partly parsed.`] : []),
    ...(unread.length > 0 ? [`Cut short in ${counted(unread.length, "place")}.`] : []),
    ...(unreported.length > 0 ? [`${tallyUnreported(unreported)}.`] : []),
  ].join(" ");
}
