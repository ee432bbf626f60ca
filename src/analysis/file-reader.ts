import { createHash } from "node:crypto";
import { setImmediate } from "node:timers/promises";
import type { Piscina } from "piscina";
import type { FileFacts } from "../facts/facts.js";
import type { Blob } from "../snapshot/snapshot.js";
import { type Decoded } from "./codec.js";
import type { FactsData, ScanResult, Task } from "./task.js";
import { Store } from "./store.js";

export type Progress = (done: number, total: number, stage: "parsing" | "checking") => void;

type FactsTask = Task & { kind: "facts" };

/** Below this much source, starting threads costs more than it saves. */
const WORTH_THREADS_BYTES = 2 ** 20;

function keyOf(task: Task): string {
  if (task.kind === "scan") return `${task.blob.id}.scan`;
  return `${task.blob.id}.${createHash("sha1").update(JSON.stringify(task.macros)).digest("hex")}`;
}

/** Gets scans and facts from the store, or by doing the work. */
export class FileReader {
  private pool: Piscina<Task, Uint8Array> | undefined;

  constructor(
    private readonly jobs: number,
    private readonly store = new Store(),
  ) {}

  async scans(blobs: Blob[]): Promise<ScanResult[]> {
    const results = await this.resultsOf<ScanResult>(blobs.map((blob) => ({ kind: "scan", blob })));
    return results.map(({ data }) => data);
  }

  async facts(tasks: FactsTask[], onProgress?: Progress): Promise<{ facts: FileFacts; macrosId: string }[]> {
    const results = await this.resultsOf<FactsData>(tasks, onProgress);
    // The rules need the most memory, and the threads' heaps are of no use to them.
    await this.stopThreads();
    return results.map(({ key, data: { strings, ...facts }, bytes }) => ({
      macrosId: key.slice(key.indexOf(".")),
      facts: { ...facts, packed: { strings, bytes } },
    }));
  }

  async stopThreads(): Promise<void> {
    await this.pool?.destroy();
    this.pool = undefined;
  }

  private async resultsOf<Data>(tasks: Task[], onProgress?: Progress): Promise<(Decoded<Data> & { key: string })[]> {
    const jobs = tasks.map((task) => {
      const key = keyOf(task);
      return { task, key, result: this.store.get<Data>(key) };
    });
    // The largest go first, so that no thread is left with one at the end.
    const missing = jobs.filter(({ result }) => !result).sort((a, b) => b.task.blob.size - a.task.blob.size);
    if (missing.length > 0) {
      const { perform, lanes } = await this.performerFor(missing.reduce((sum, { task }) => sum + task.blob.size, 0));
      const queue = missing.values();
      let done = 0;
      const work = async (): Promise<void> => {
        for (const job of queue) {
          job.result = (await perform(job.task, job.key)) as Decoded<Data>;
          onProgress?.(++done, missing.length, "parsing");
        }
      };
      await Promise.all(Array.from({ length: lanes }, work));
    }
    return jobs.map(({ key, result }) => ({ key, ...(result as Decoded<Data>) }));
  }

  private async performerFor(
    bytes: number,
  ): Promise<{ perform: (task: Task, key: string) => Promise<Decoded<unknown>>; lanes: number }> {
    const { jobs } = this;
    if (jobs > 1 && bytes > WORTH_THREADS_BYTES) {
      const { Piscina } = await import("piscina");
      const filename = new URL("./task.js", import.meta.url).href;
      const pool = (this.pool ??= new Piscina({ filename, minThreads: 0, maxThreads: jobs, idleTimeout: 10_000 }));
      return { perform: async (task, key) => this.store.set(key, await pool.run(task)), lanes: jobs * 2 };
    }
    const { resultOf } = await import("./task.js");
    // Tree-sitter's native trees are freed only when the event loop turns.
    return { perform: (task, key) => setImmediate(this.store.keep(key, resultOf(task), task.blob.size)), lanes: 1 };
  }
}
