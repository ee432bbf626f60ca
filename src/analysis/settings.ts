import type { Severity } from "../core/finding.js";
import type { Standard } from "../core/standard.js";

/** What to look for in one snapshot. Plain data, so it can cross threads. */
export interface AnalysisSettings {
  /** Taken from the build files when absent. */
  standard?: Standard;
  /** The rules to run, by id. */
  rules: Record<string, Severity>;
  /** Globs of files that are read but not reported. */
  ignore: string[];
  /** Definitions from outside the repository: a name, or `NAME(a, b)`, with its replacement. */
  macros: Record<string, string>;
}
