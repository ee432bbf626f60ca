import type { Severity } from "../core/finding.js";
import type { Standard } from "../core/standard.js";

/** How to learn a snapshot's build, and whose code it holds. */
export interface BuildSettings {
  /** As `-D` gives them to CMake. */
  buildOptions?: Record<string, string>;
  /** A compilation database to read in place of the build files, and the snapshot's folder on disk. */
  compileCommands?: { text: string; root: string };
  /** The usual names of vendored folders that hold the project's own code here. */
  restoredFolders?: string[];
}

/** What to look for in one snapshot. Plain data, so it can cross threads. */
export interface AnalysisSettings extends BuildSettings {
  /** Taken from the build files when absent. */
  standard?: Standard;
  /** The rules to run, by id. */
  rules: Record<string, Severity>;
  /** Globs of files that are read but not reported. */
  ignore: string[];
  /** Where the snapshot lies in the folder that those globs start at, with a final slash. */
  rootPrefix?: string;
  /** Definitions from outside the repository: a name, or `NAME(a, b)`, with its replacement. */
  macros: Record<string, string>;
}
