import { isDeepStrictEqual } from "node:util";
import { Analyzer } from "../../src/analysis/analyzer.js";
import { git } from "../../src/snapshot/git.js";
import { commitSnapshot } from "../../src/snapshot/git-commit.js";
import type { Blob } from "../../src/snapshot/snapshot.js";
import { kindOfPath } from "../../src/core/paths.js";
import { defaultSettings } from "../corpus/analysis.js";

/** Seconds for one warm analyzer to go from each commit to the next. It fails if a report is not that of a fresh run. */
export async function timeCommits(repository: string, count: number, cacheDir: string): Promise<number[]> {
  const list = git(repository, ["rev-list", "--first-parent", "--reverse", `--max-count=${count + 1}`, "HEAD"]);
  const [warm, fresh] = [new Analyzer({ jobs: 1, cacheDir }), new Analyzer({ jobs: 1, cacheDir, isOneOff: true })];
  const settings = defaultSettings();
  const times: number[] = [];
  let held: Blob[] = [];
  for (const commit of list.toString().trim().split("\n")) {
    const snapshot = commitSnapshot(repository, commit, held);
    held = (await snapshot.open(snapshot.paths.filter((path) => kindOfPath(path)))).blobs;
    const started = performance.now();
    const report = await warm.analyze(snapshot, settings);
    times.push((performance.now() - started) / 1000);
    // The server does this between reviews.
    warm.catchUp();
    const expected: unknown = JSON.parse(JSON.stringify(await fresh.analyze(snapshot, settings)));
    if (!isDeepStrictEqual(report, expected)) throw new Error(`The runs disagree at ${commit}`);
  }
  return times.slice(1);
}
