import picomatch from "picomatch";
import { compareText } from "../core/collections.js";
import type { Finding } from "../core/finding.js";
import type { Report } from "../core/report.js";
import { RULES } from "../rules/catalogue.js";
import type { Snapshot } from "../snapshot/snapshot.js";
import { FileReader, type Progress, type ReaderOptions } from "./file-reader.js";
import { FindingWriter } from "./findings.js";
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

/** From a snapshot to a report. It keeps recent facts in memory, so one instance should serve many snapshots. */
export class Analyzer {
  private readonly reader: FileReader;

  constructor(options: ReaderOptions) {
    this.reader = new FileReader(options);
  }

  async analyze(snapshot: Snapshot, settings: AnalysisSettings, onProgress?: Progress): Promise<Report> {
    const { program, skipped } = await loadProgram(snapshot, settings, this.reader, onProgress);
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
