import { createHash } from "node:crypto";
import { setImmediate } from "node:timers/promises";
import { LRUCache } from "lru-cache";
import type { Piscina } from "piscina";
import type { FileFacts } from "../facts/facts.js";
import type { Blob } from "../snapshot/snapshot.js";
import { type Decoded, decodeRecord, encodeRecord } from "./codec.js";
import { DiskCache } from "./disk-cache.js";
import type { ScanResult, Task } from "./task.js";

export interface ReaderOptions {
  jobs: number;
  cacheDir?: string;
}

export type Progress = (done: number, total: number) => void;

type FactsTask = Task & { kind: "facts" };

/** Encoded size of the results kept in memory: a few revisions of a large repository. */
const MEMORY_BYTES = 192 * 2 ** 20;

/** Below this much source, starting threads costs more than it saves. */
const WORTH_THREADS_BYTES = 2 ** 20;

function keyOf(task: Task): string {
  if (task.kind === "scan") return `${task.blob.id}.scan`;
  return `${task.blob.id}.${createHash("sha1").update(JSON.stringify(task.macros)).digest("hex")}`;
}

/** Gets scans and facts from memory, from the disk cache, or by doing the work. */
export class FileReader {
  private readonly memory = new LRUCache<string, Decoded<unknown>>({ maxSize: MEMORY_BYTES });
  private readonly disk: DiskCache | undefined;
  private pool: Piscina<Task, Uint8Array> | undefined;

  constructor(private readonly options: ReaderOptions) {
    this.disk = options.cacheDir === undefined ? undefined : new DiskCache(options.cacheDir);
  }

  async scans(blobs: Blob[]): Promise<ScanResult[]> {
    const results = await this.resultsOf<ScanResult>(blobs.map((blob) => ({ kind: "scan", blob })));
    return results.map(({ data }) => data);
  }

  async facts(tasks: FactsTask[], onProgress?: Progress): Promise<FileFacts[]> {
    const results = await this.resultsOf<Omit<FileFacts, "packed"> & { strings: string[] }>(tasks, onProgress);
    // The rules need the most memory, and the threads' heaps are of no use to them.
    await this.stopThreads();
    return results.map(({ data: { strings, ...facts }, bytes }) => ({ ...facts, packed: { strings, bytes } }));
  }

  /** The result stored under a key, or else a new one, which is stored. Each caller gets a copy of its own. */
  async cached<Data>(key: string, make: () => Promise<Data>): Promise<Data> {
    let result = this.memory.get(key) ?? this.remember(key, this.disk?.read(key));
    if (!result) {
      const encoded = encodeRecord(await make());
      this.disk?.write(key, encoded);
      result = this.remember(key, encoded);
    }
    return structuredClone(result?.data) as Data;
  }

  async close(): Promise<void> {
    this.disk?.prune();
    await this.stopThreads();
  }

  private async stopThreads(): Promise<void> {
    await this.pool?.destroy();
    this.pool = undefined;
  }

  private remember(key: string, encoded: Uint8Array | undefined): Decoded<unknown> | undefined {
    const result = encoded && decodeRecord(encoded);
    if (result) this.memory.set(key, result, { size: encoded.length });
    return result;
  }

  private async resultsOf<Data>(tasks: Task[], onProgress?: Progress): Promise<Decoded<Data>[]> {
    const jobs = tasks.map((task) => {
      const key = keyOf(task);
      return { task, key, result: this.memory.get(key) ?? this.remember(key, this.disk?.read(key)) };
    });
    // The largest go first, so that no thread is left with one at the end.
    const missing = jobs.filter(({ result }) => !result).sort((a, b) => b.task.blob.size - a.task.blob.size);
    if (missing.length > 0) {
      const { perform, lanes } = await this.performerFor(missing.reduce((sum, { task }) => sum + task.blob.size, 0));
      const queue = missing.values();
      let done = 0;
      const work = async (): Promise<void> => {
        for (const job of queue) {
          const encoded = await perform(job.task);
          this.disk?.write(job.key, encoded);
          job.result = this.remember(job.key, encoded);
          onProgress?.(++done, missing.length);
        }
      };
      await Promise.all(Array.from({ length: lanes }, work));
    }
    return jobs.map(({ result }) => result as Decoded<Data>);
  }

  private async performerFor(bytes: number): Promise<{ perform: (task: Task) => Promise<Uint8Array>; lanes: number }> {
    const { jobs } = this.options;
    if (jobs > 1 && bytes > WORTH_THREADS_BYTES) {
      const { Piscina } = await import("piscina");
      const filename = new URL("./task.js", import.meta.url).href;
      const pool = (this.pool ??= new Piscina({ filename, minThreads: 0, maxThreads: jobs, idleTimeout: 10_000 }));
      return { perform: (task) => pool.run(task), lanes: jobs * 2 };
    }
    const { default: performHere } = await import("./task.js");
    // Tree-sitter's native trees are freed only when the event loop turns.
    return { perform: (task) => setImmediate(performHere(task)), lanes: 1 };
  }
}
