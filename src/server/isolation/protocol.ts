import type { AnalysisSettings } from "../../analysis/settings.js";
import type { Report, SkippedFile } from "../../core/report.js";
import type { OpenedBlobs } from "../../snapshot/snapshot.js";

export interface AnalyzeMessage {
  type: "analyze";
  threads: number;
  cacheDir: string;
  settings: AnalysisSettings;
  lineages: readonly string[] | undefined;
  paths: readonly string[];
  skipped: readonly SkippedFile[];
}

export type ToChild = AnalyzeMessage | { type: "opened"; call: number; blobs: OpenedBlobs };

export type FromChild =
  | { type: "open"; call: number; paths: readonly string[] }
  | { type: "report"; report: Report }
  | { type: "failed"; message: string; stack: string | undefined };

/** On the child's stderr, from the watchdog and from V8 alike. */
export const OUT_OF_MEMORY = "out of memory";
