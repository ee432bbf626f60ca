import type { Finding } from "./finding.js";
import type { Standard } from "./standard.js";

export interface SkippedFile {
  path: string;
  reason: string;
}

/** A place where the analysis hit a bound, and so may have missed something. */
export interface UnreadPlace extends SkippedFile {
  line: number;
}

/** The result of analyzing one snapshot: plain data, so it can cross threads and be stored. */
export interface Report {
  /** Sorted by path, line, column and rule. */
  findings: Finding[];
  standard: Standard;
  files: { analyzed: number; partlyParsed: string[]; skipped: SkippedFile[]; unread: UnreadPlace[] };
}
