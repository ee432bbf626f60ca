import { type BatchOperation, ClassicLevel } from "classic-level";
import type { Logger } from "pino";
import { type Backlog, type JobQueue, type Lane, QueueFullError, STORE_RETRY_MS, type TakeTurn } from "./queue.js";
import { Scheduler } from "./scheduler.js";
import { laneOf, parseStoredJob, type StoredJob } from "./stored-job.js";

type Operation = BatchOperation<ClassicLevel, string, string>;

// Keys are `job <lane> <delivery id>` and `removed <installation id>`.
const keyOf = (lane: string, id: string): string => `job ${lane} ${id}`;
const rangeOf = (prefix: string): { gt: string; lt: string } => ({ gt: `${prefix} `, lt: `${prefix}!` });

/** The queue of one machine: LevelDB, synced at every write. Its lock ends with the process, however that ends. */
export class EmbeddedQueue implements JobQueue {
  /** When each stored job was received, by key. */
  readonly #received = new Map<string, number>();
  #scheduler: Scheduler | undefined;
  #reopening: Promise<void> | undefined;
  #broken = false;

  private constructor(
    private readonly db: ClassicLevel,
    private readonly maxJobs: number,
    private readonly log: Logger,
  ) {}

  static async open(folder: string, maxJobs: number, log: Logger): Promise<EmbeddedQueue> {
    const db = new ClassicLevel(folder);
    try {
      await db.open();
    } catch (error) {
      const cause = (error as { cause?: NodeJS.ErrnoException }).cause;
      const reason =
        cause?.code === "LEVEL_LOCKED"
          ? "another process has it open. Give each server its own STATICWISE_DATA_DIR, or set REDIS_URL"
          : `${cause?.message}. Set STATICWISE_DATA_DIR to a folder that can be written`;
      throw new Error(`Cannot open the queue in ${folder}: ${reason}.`, { cause: error });
    }
    const queue = new EmbeddedQueue(db, maxJobs, log);
    await queue.#load();
    return queue;
  }

  async add(stored: StoredJob): Promise<void> {
    const lane = laneOf(stored);
    if (!this.#received.has(keyOf(lane, stored.job.id))) {
      if (this.#received.size >= this.maxJobs) throw new QueueFullError(this.maxJobs);
      await this.#lane(lane).write({ put: stored });
    }
    this.#scheduler?.wake([lane]);
  }

  consume(takeTurn: TakeTurn, concurrency: number): void {
    const neverLost = new AbortController().signal;
    const run = (lane: string): Promise<number | undefined> =>
      takeTurn(this.#lane(lane), neverLost).catch((err: unknown) => {
        this.log.error({ err }, "The queue's store failed");
        return STORE_RETRY_MS;
      });
    this.#scheduler = new Scheduler(run, concurrency);
    this.#wakeAll();
  }

  async stopConsuming(): Promise<void> {
    await this.#scheduler?.stop();
  }

  async backlog(): Promise<Backlog> {
    await this.#usable();
    const times = [...this.#received.values()];
    return {
      jobs: times.length,
      oldestReceivedAt: times.length > 0 ? times.reduce((a, b) => Math.min(a, b)) : undefined,
    };
  }

  markRemoved(installation: number): Promise<void> {
    return this.#commit([{ type: "put", key: `removed ${installation}`, value: "" }]);
  }

  async removedInstallations(): Promise<number[]> {
    const keys = await (await this.#usable()).keys(rangeOf("removed")).all();
    return keys.map((key) => Number(key.split(" ")[1]));
  }

  async close(): Promise<void> {
    await this.stopConsuming();
    await this.db.close();
  }

  #lane(lane: string): Lane {
    return {
      read: async () => (await this.#usable()).values(rangeOf(`job ${lane}`)).all(),
      write: async ({ put, remove = [] }) => {
        const operations = remove.map((id): Operation => ({ type: "del", key: keyOf(lane, id) }));
        if (put) operations.push({ type: "put", key: keyOf(lane, put.job.id), value: JSON.stringify(put) });
        await this.#commit(operations);
        for (const id of remove) this.#received.delete(keyOf(lane, id));
        if (put) this.#received.set(keyOf(lane, put.job.id), put.receivedAt);
      },
    };
  }

  async #commit(operations: Operation[]): Promise<void> {
    const db = await this.#usable();
    try {
      await db.batch(operations, { sync: true });
    } catch (error) {
      this.#broken = true;
      throw error;
    }
  }

  /** After a failed write, as on a full disk, LevelDB's log is safe to append to only once it has been reopened. */
  async #usable(): Promise<ClassicLevel> {
    if (this.#broken) await (this.#reopening ??= this.#reopen().finally(() => (this.#reopening = undefined)));
    return this.db;
  }

  async #reopen(): Promise<void> {
    await this.db.close();
    await this.db.open();
    await this.#load();
    this.#broken = false;
    this.#wakeAll();
  }

  async #load(): Promise<void> {
    const entries = await this.db.iterator(rangeOf("job")).all();
    this.#received.clear();
    for (const [key, text] of entries) this.#received.set(key, parseStoredJob(text)?.receivedAt ?? Date.now());
  }

  #wakeAll(): void {
    const oldestFirst = [...this.#received].sort(([, a], [, b]) => a - b);
    this.#scheduler?.wake(oldestFirst.map(([key]) => key.split(" ")[1] ?? ""));
  }
}
