import { hash } from "node:crypto";
import { setImmediate } from "node:timers/promises";
import type { Piscina } from "piscina";
import type { FileFacts } from "../frontend/facts/facts.js";
import type { Blob } from "../snapshot/snapshot.js";
import { type Decoded, decodeRecord } from "./codec.js";
import type { FactsData, ScanResult, Task } from "./task.js";
import { Store } from "./store.js";

export type Progress = (done: number, total: number, stage: "parsing" | "checking") => void;

type FactsTask = Task & { kind: "facts" };

type Pool = Piscina<Task[], Uint8Array[]>;

interface Job {
  task: Task;
  key: string;
  result: Decoded<unknown> | undefined;
}

/** Below this much source to parse, starting threads costs more than it saves. */
const WORTH_THREADS_BYTES = 2 ** 20;
const BATCH_BYTES = 2 ** 17;
/** Only when the event loop turns are tree-sitter's native trees freed, and other threads given more work. */
const TURN_BYTES = 2 ** 15;
/** With a second batch at hand, a worker need not wait for the main thread to finish a file and give it more. */
const BATCHES_PER_THREAD = 2;

/** The cost of a job, in bytes to parse. Scanning a file costs a small share of parsing it. */
const workOf = ({ task: { kind, blob } }: Job): number => (kind === "scan" ? blob.size / 16 : blob.size);

function takeBatch(queue: Job[]): Job[] {
  const batch: Job[] = [];
  for (let work = 0, job; work < BATCH_BYTES && (job = queue.pop()); work += workOf(job)) batch.push(job);
  return batch;
}

function keyOf(task: Task): string {
  if (task.kind === "scan") return `${task.blob.id}.scan`;
  return `${task.blob.id}.${hash("sha1", JSON.stringify(task.macros))}`;
}

/** Gets scans and facts from the store, or by doing the work. */
export class FileReader {
  private pool: Pool | undefined;

  /** With no store, nothing is looked up, kept or given a key. */
  constructor(
    private readonly jobs: number,
    private readonly store: Store | null = new Store(),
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
    const jobs = tasks.map((task): Job => {
      const key = this.store ? keyOf(task) : "";
      return { task, key, result: this.store?.get(key) };
    });
    const missing = jobs.filter(({ result }) => !result);
    let done = 0;
    if (missing.length > 0) await this.perform(missing, () => onProgress?.(++done, missing.length, "parsing"));
    return jobs.map(({ key, result }) => ({ key, ...(result as Decoded<Data>) }));
  }

  /** The main thread works too, since a worker has to warm up and to encode its results. */
  private async perform(jobs: Job[], onDone: () => void): Promise<void> {
    const queue = jobs.toSorted((a, b) => a.task.blob.size - b.task.blob.size);
    const inMainWorker = async (): Promise<void> => {
      const { resultOf } = await import("./task.js");
      // The workers start from the largest file, so that none is left with one at the end.
      for (let job, work = 0; (job = queue.shift()); onDone()) {
        job.result = resultOf(job.task);
        this.store?.keep(job.key, job.result, job.task.blob.size);
        if ((work += workOf(job)) < TURN_BYTES) continue;
        work = 0;
        await setImmediate();
      }
    };
    const inWorker = async (pool: Pool): Promise<void> => {
      for (let batch; (batch = takeBatch(queue)).length > 0;) {
        const records = await pool.run(batch.map(({ task }) => task));
        batch.forEach((job, index) => {
          const record = records[index];
          job.result = record && (this.store ? this.store.set(job.key, record) : decodeRecord(record));
          onDone();
        });
      }
    };
    const isWorthThreads = jobs.reduce((sum, job) => sum + workOf(job), 0) > WORTH_THREADS_BYTES;
    const pool = this.jobs > 1 && isWorthThreads ? await this.startThreads() : undefined;
    const others = pool ? Array.from({ length: (this.jobs - 1) * BATCHES_PER_THREAD }, () => inWorker(pool)) : [];
    try {
      await Promise.all([inMainWorker(), ...others]);
    } finally {
      queue.length = 0;
    }
  }

  private async startThreads(): Promise<Pool> {
    const { Piscina } = await import("piscina");
    return (this.pool ??= new Piscina({
      filename: new URL("./task.js", import.meta.url).href,
      minThreads: 0,
      maxThreads: this.jobs - 1,
      concurrentTasksPerWorker: BATCHES_PER_THREAD,
      idleTimeout: 10_000,
    }));
  }
}
