import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, expect, jest, test } from "@jest/globals";
// The built copy, since it starts its child by file name.
import { AnalysisProcess } from "../../dist/server/isolation/analysis-process.js";
import { Analyzer } from "../../src/analysis/analyzer.js";
import { Countdown } from "../../src/server/isolation/countdown.js";
import { memorySnapshot } from "../../src/snapshot/memory.js";
import { folderWith } from "../support/folder.js";

const snapshot = memorySnapshot(new Map([["a.cpp", "struct A { static int n; };\nint f() { return ++A::n; }\n"]]));
const settings = { rules: { "undefined-static-member": "error" }, ignore: [], macros: {} };
const child = new AnalysisProcess({ threads: 1, seconds: 100, megabytes: 1024 });
afterAll(() => child.stop());

const analyze = (changes = {}) =>
  child.analyze({ snapshot, settings, cacheDir: folderWith(), signal: new AbortController().signal, ...changes });

test("requests made at once each get the report that the analyzer gives in this process", async () => {
  const analyzer = new Analyzer({ jobs: 1 });
  const expected = await analyzer.analyze(snapshot, settings);
  await analyzer.close();
  expect(expected.findings).toHaveLength(1);
  const [found, off] = await Promise.all([analyze(), analyze({ settings: { ...settings, rules: {} } })]);
  expect(found).toEqual(expected);
  expect(off.findings).toEqual([]);
});

test("a snapshot that cannot be read rejects with its own error", async () => {
  const error = new Error("rate limit");
  await expect(analyze({ snapshot: { ...snapshot, open: () => Promise.reject(error) } })).rejects.toBe(error);
});

test("an analysis that is aborted, or whose process dies, fails, and the next one works", async () => {
  const hangingAfter = (act) => ({ ...snapshot, open: () => (act(), new Promise(() => {})) });
  const stop = new AbortController();
  const aborted = analyze({ snapshot: hangingAfter(() => stop.abort("drained")), signal: stop.signal });
  await expect(aborted).rejects.toBe("drained");
  await expect(analyze({ snapshot: hangingAfter(() => child.stop()) })).rejects.toThrow("ended (SIGKILL)");
  expect((await analyze()).findings).toHaveLength(1);
});

test("time spent on a download does not count against the limit", async () => {
  const onEnd = jest.fn();
  await new Countdown(20, onEnd).pausedFor(sleep(60).then(() => expect(onEnd).not.toHaveBeenCalled()));
  await sleep(60);
  expect(onEnd).toHaveBeenCalledTimes(1);
});
