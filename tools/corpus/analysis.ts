import { Analyzer } from "../../src/analysis/analyzer.js";
import type { AnalysisSettings } from "../../src/analysis/settings.js";
import { cacheFolder } from "../../src/cli/check/cache-folder.js";
import { resolveConfig, settingsOf } from "../../src/config/config.js";
import type { Finding } from "../../src/core/finding.js";

export const newAnalyzer = (): Analyzer => new Analyzer({ jobs: 1, cacheDir: cacheFolder() });

/** The default settings, or only the given rules. */
export const defaultSettings = (rules?: string[]): AnalysisSettings => settingsOf(resolveConfig(), rules);

export const lineOf = ({ path, line, rule, message }: Finding): string => `${path}:${line} [${rule}] ${message}`;
