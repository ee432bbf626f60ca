import { createHash } from "node:crypto";
import picomatch from "picomatch";
import { compareText } from "../core/collections.js";
import type { Finding } from "../core/finding.js";
import type { Report } from "../core/report.js";
import { RULES } from "../rules/catalogue.js";
import type { Snapshot } from "../snapshot/snapshot.js";
import { versionOf } from "./code-version.js";
import { FileReader, type Progress, type ReaderOptions } from "./file-reader.js";
import { FindingWriter } from "./findings.js";
import { gather, type Gathered } from "./gather.js";
import { loadProgram } from "./load-program.js";
import type { AnalysisSettings } from "./settings.js";

function compareFindings(left: Finding, right: Finding): number {
  return (
    compareText(left.path, right.path) ||
    left.line - right.line ||
    left.column - right.column ||
    compareText(left.rule, right.rule)
  );
}

/** A hash of all that a report depends on. */
function keyOf({ paths }: Snapshot, { sources, buildFiles, skipped }: Gathered, settings: AnalysisSettings): string {
  const contents = [...sources.map(({ blob }) => blob), ...buildFiles].map(({ path, id }) => [path, id]);
  const inputs = JSON.stringify([versionOf("reports"), settings, paths, contents, skipped]);
  return `${createHash("sha256").update(inputs).digest("hex")}.report`;
}

/** From a snapshot to a report. It keeps recent facts in memory, so one instance should serve many snapshots. */
export class Analyzer {
  private readonly reader: FileReader;

  constructor(options: ReaderOptions) {
    this.reader = new FileReader(options);
  }

  async analyze(snapshot: Snapshot, settings: AnalysisSettings, onProgress?: Progress): Promise<Report> {
    const gathered = await gather(snapshot, this.reader, !settings.standard);
    // The merge base of a pull request is the same from push to push.
    const key = keyOf(snapshot, gathered, settings);
    return this.reader.cached(key, () => this.report(gathered, settings, onProgress));
  }

  private async report(gathered: Gathered, settings: AnalysisSettings, onProgress?: Progress): Promise<Report> {
    const { program, skipped } = await loadProgram(gathered, settings, this.reader, onProgress);
    const matches = picomatch(settings.ignore, { dot: true });
    const isIgnored = (path: string): boolean => matches(path);
    const writer = new FindingWriter(isIgnored);
    const findings = RULES.flatMap((rule) => {
      const severity = settings.rules[rule.id];
      return severity ? writer.write(rule.id, severity, rule.check(program)) : [];
    });
    const partlyParsed = program.files
      .filter(({ facts, path }) => facts.partlyParsed && !isIgnored(path))
      .map(({ path }) => path);
    return {
      findings: findings.sort(compareFindings),
      standard: program.standard,
      files: {
        analyzed: program.files.length,
        partlyParsed,
        skipped: skipped.sort((a, b) => compareText(a.path, b.path)),
      },
    };
  }

  close(): Promise<void> {
    return this.reader.close();
  }
}
