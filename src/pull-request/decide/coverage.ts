import { groupBy } from "../../core/collections.js";
import type { BuildSummary, Unreported } from "../../core/report.js";
import { counted } from "./markdown-text.js";

// Sentences that the terminal and Markdown share. `quote` makes a repository's path safe for either.

type Quote = (path: string) => string;

/** As in "CMake from CMakeLists.txt, with 12 targets; 3 places not read". */
export function describeBuild({ roots, targets, unread }: BuildSummary, quote: Quote): string {
  const [main, ...others] = roots;
  const more = others.length > 0 ? ` and ${counted(others.length, "more project")}` : "";
  const none = unread > 0 ? "no targets" : "none found";
  const read = main ? `${main.system} from ${quote(main.path)}${more}, ${counted(targets, "target")}` : none;
  return `Build: ${read}${unread > 0 ? `, ${counted(unread, "place")} not read` : ""}.`;
}

/** As in "12 vendored files in libs/zip (another owner's licence), with 2 findings". */
export function describeUnreported({ kind, folder, reason, paths, findings }: Unreported, quote: Quote): string {
  const [first = ""] = paths;
  const what =
    paths.length === 1
      ? `${kind} file ${quote(first)}`
      : `${counted(paths.length, `${kind} file`)} in ${quote(folder || ".")}`;
  return `${what} (${reason})${findings > 0 ? `, with ${counted(findings, "finding")}` : ""}`;
}

export const filesIn = (groups: readonly Unreported[]): number =>
  groups.reduce((sum, { paths }) => sum + paths.length, 0);

/** As in "14 files not reported (12 vendored, 2 generated)". */
export function tallyUnreported(groups: readonly Unreported[]): string {
  const kinds = [...groupBy(groups, ({ kind }) => kind)].map(([kind, alike]) => `${filesIn(alike)} ${kind}`);
  return `${counted(filesIn(groups), "file")} not reported (${kinds.join(", ")})`;
}
