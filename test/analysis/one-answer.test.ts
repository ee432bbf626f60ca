/** The report depends on the code alone: not on the cache, the jobs, the rules that are on, or the order of files. */
import { describe, expect, test } from "@jest/globals";
import fc from "fast-check";
import { Analyzer } from "../../src/analysis/analyzer.js";
import { format } from "../../src/cli/formats/text.js";
import type { Report } from "../../src/core/report.js";
import { BUDGET } from "../../src/model/budget/budget.js";
import { gaps } from "../../src/pull-request/decide/overview.js";
import { RULES } from "../../src/rules/catalogue.js";
import { memorySnapshot } from "../../src/snapshot/memory.js";
import { staticwise } from "../cli/run.js";
import { folderWith } from "../support/folder.js";
import { analyzeFiles, settingsFor } from "../support/project.js";
import { editSeries, filesOf, tangles } from "./tangled-programs.js";

const seeded = (numRuns: number) => ({ seed: 13, numRuns });
const settings = settingsFor(undefined, "c++17");

test("the generated programs have findings of many rules", async () => {
  const reports = await Promise.all(
    fc.sample(tangles, seeded(30)).map((tangle) => analyzeFiles(filesOf(tangle), settings)),
  );
  const rules = new Set(reports.flatMap(({ findings }) => findings.map(({ rule }) => rule)));
  expect([...rules]).toEqual(
    expect.arrayContaining([
      "init-order",
      "destruction-order",
      "recursive-static-init",
      "racy-lazy-init",
      "unsynchronized-shared-state",
      "discarded-result",
      "missing-return",
    ]),
  );
  expect(reports.flatMap(({ files }) => [...files.partlyParsed, ...files.unread])).toEqual([]);
});

describe("the report is the same", () => {
  test("cold and after any series of edits", async () => {
    const property = fc.asyncProperty(editSeries, async (series) => {
      const analyzer = new Analyzer({ jobs: 1 });
      for (const tangle of series) {
        const files = filesOf(tangle);
        expect(await analyzer.analyze(memorySnapshot(files), settings)).toEqual(await analyzeFiles(files, settings));
      }
    });
    await fc.assert(property, seeded(25));
  });

  test("with any number of jobs", () => {
    // Threads start only for more than a mebibyte of source.
    const padding = `\n// ${"-".repeat(40_000)}`;
    const files = fc
      .sample(tangles, seeded(10))
      .flatMap((tangle, index) =>
        [...filesOf(tangle)].map(([path, text]) => [`program${index}/${path}`, text + padding]),
      );
    const folder = folderWith(Object.fromEntries(files));
    const [one, ...more] = [1, 2, 3].map((jobs) =>
      staticwise(folder, ["check", "--format=json", "--no-cache", `--jobs=${jobs}`]),
    );
    expect(one!.status).toBe(1);
    expect(more).toEqual([one, one]);
  });

  test("for each rule, whichever others are on", async () => {
    const subsets = fc.subarray(RULES.map(({ id }) => id));
    const property = fc.asyncProperty(tangles, subsets, async (tangle, ids) => {
      const files = filesOf(tangle);
      const [all, some] = [await analyzeFiles(files, settings), await analyzeFiles(files, settingsFor(ids, "c++17"))];
      expect(some.findings).toEqual(all.findings.filter(({ rule }) => ids.includes(rule)));
    });
    await fc.assert(property, seeded(40));
  });

  test("in any order of files", async () => {
    // Files are read in the order of their paths, so other names give another order.
    const orders = fc.shuffledSubarray(["a", "b", "c"], { minLength: 3 });
    const placesIn = ({ findings }: Report, names: string[]) =>
      findings
        .flatMap((finding) => [finding, ...(finding.repeats ?? [])])
        .map(
          ({ rule, path, line, fingerprint }) =>
            `${rule} ${names.indexOf(path[0]!)}:${line} ${fingerprint.slice(0, 16)}`,
        )
        .sort();
    const property = fc.asyncProperty(tangles, orders, async (tangle, names) => {
      const sorted = names.toSorted();
      expect(placesIn(await analyzeFiles(filesOf(tangle, names), settings), names)).toEqual(
        placesIn(await analyzeFiles(filesOf(tangle, sorted), settings), sorted),
      );
    });
    await fc.assert(property, seeded(40));
  });
});

test("a bound that is hit is in the report, also when the rest comes from the cache", async () => {
  const statics = Array.from({ length: BUDGET.effects.most + 1 }, (_, index) => `v${index}`);
  const files = new Map([
    [
      "big.cpp",
      `int ${statics.join(", ")};\nint touch() {\n${statics.map((name) => `${name} = 1;`).join("\n")}\nreturn 0; }`,
    ],
    ["main.cpp", "int touch(); int touched = touch();"],
  ]);
  const analyzer = new Analyzer({ jobs: 1 });
  const only = settingsFor(["init-order"]);
  const report = await analyzer.analyze(memorySnapshot(files), only);
  expect(report.files.unread).toEqual([{ path: "big.cpp", line: 2, reason: expect.stringContaining("5000 statics") }]);
  expect((await analyzer.analyze(memorySnapshot(files.set("other.cpp", "int other;")), only)).files.unread).toEqual(
    report.files.unread,
  );
  expect(format({ report, root: "", contentOf: () => new Uint8Array() })).toContain("Cut short at big.cpp:2");
  expect(gaps(report.files)).toContain("at line 2 the analysis stopped");
});
