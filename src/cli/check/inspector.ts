import type { Analyzer } from "../../analysis/analyzer.js";
import type { Finding } from "../../core/finding.js";
import { kindOfPath } from "../../core/paths.js";
import { keepPlaces } from "../../core/repeats.js";
import type { Report, SkippedFile } from "../../core/report.js";
import { introducedFindings } from "../../pull-request/decide/compare.js";
import { FolderSnapshot } from "../../snapshot/folder.js";
import { commitSnapshot } from "../../snapshot/git-commit.js";
import { renamesSince } from "../../snapshot/git-history.js";
import { bytesOf, type Snapshot } from "../../snapshot/snapshot.js";
import type { Configuration } from "./configuration.js";
import { Progress } from "./progress.js";
import { isTargeted, type Targets } from "./targets.js";

export interface Inspection {
  root: string;
  report: Report;
  /** A file as the analysis saw it. */
  contentOf(path: string): Uint8Array;
}

/** Analyzes the folder as it is now, and keeps the findings that were asked for. */
export class Inspector {
  private baseFindings: Finding[] | undefined;

  /** With a `base` commit, only the findings that it does not have are kept. */
  constructor(
    private readonly analyzer: Analyzer,
    private readonly targets: Targets,
    private readonly configuration: Configuration,
    private readonly base?: string,
  ) {}

  async inspect(): Promise<Inspection> {
    const { root, named } = this.targets;
    const snapshot = new FolderSnapshot(root, named);
    const whole = await this.analyze(snapshot, "Analyzing");
    const isIgnored = ({ path }: { path: string }): boolean => this.configuration.ignores(path);
    // The analyzer has done the same, but not for the patterns of a config above the root.
    const isWanted = (place: Finding): boolean => isTargeted(this.targets, place.path) && !isIgnored(place);
    const findings = keepPlaces(await this.introduced(whole.findings, snapshot), isWanted).map((finding) =>
      finding.fix?.edits.some(isIgnored) ? { ...finding, fix: null } : finding,
    );
    const skipped = [...whole.files.skipped, ...this.namedInVain(snapshot, whole.files.skipped)];
    const contentOf = (path: string): Uint8Array => {
      const blob = snapshot.opened.get(path);
      if (!blob) throw new Error(`a finding names ${path}, which was never read`);
      return bytesOf(blob);
    };
    return { root, report: { ...whole, findings, files: { ...whole.files, skipped } }, contentOf };
  }

  private async introduced(findings: Finding[], head: FolderSnapshot): Promise<Finding[]> {
    if (this.base === undefined || findings.length === 0) return findings;
    if (!this.baseFindings) {
      const snapshot = commitSnapshot(head.root, this.base, head.opened.values());
      this.baseFindings = (await this.analyze(snapshot, "Analyzing the merge base")).findings;
    }
    return introducedFindings(this.baseFindings, findings, renamesSince(head.root, this.base));
  }

  /** Files that were named but can have no findings, which would otherwise look clean. */
  private namedInVain(snapshot: FolderSnapshot, alreadySaid: SkippedFile[]): SkippedFile[] {
    const files = new Set(snapshot.paths);
    return this.targets.named.flatMap((path) => {
      if (!files.has(path) || alreadySaid.some((skipped) => skipped.path === path)) return [];
      if (this.configuration.ignores(path)) return [{ path, reason: "vendored, or under `ignore` in the config" }];
      const kind = kindOfPath(path);
      return kind === "foreign" || !(kind || snapshot.opened.has(path)) ? [{ path, reason: "not a C++ file" }] : [];
    });
  }

  private async analyze(snapshot: Snapshot, label: string): Promise<Report> {
    const progress = new Progress(label);
    try {
      const { settings } = this.configuration;
      return await this.analyzer.analyze(snapshot, settings, (done, total, stage) =>
        progress.update(done, total, stage),
      );
    } finally {
      progress.clear();
    }
  }
}
