import { type Job, Worker } from "bullmq";
import { Redis } from "ioredis";
import type { Logger } from "pino";
import { STORE_RETRY_MS } from "./queue.js";

export const TICKETS = { prefix: "staticwise", name: "tickets" };

export interface Ticket {
  lane: string;
}

/** How long a dead worker's ticket stays locked. A live one renews it easily, as it analyzes in other processes. */
const LOCK_MS = 6000;
/** The time allowed for handing tickets back at the end. Redis may be down, and locks lapse anyway. */
const HAND_BACK_MS = 2000;

/** Takes tickets from BullMQ, and tells a turn to stop once its lock cannot be relied on. */
export class RedisConsumer {
  readonly #connection: Redis;
  readonly #worker: Worker<Ticket>;
  readonly #turns = new Map<
    string | undefined,
    { lease: NodeJS.Timeout; lost: AbortController; done: Promise<void> }
  >();
  #stopped: Promise<void> | undefined;

  constructor(
    url: string,
    concurrency: number,
    log: Logger,
    private readonly run: (lane: string, lost: AbortSignal) => Promise<void>,
  ) {
    this.#connection = new Redis(url, { maxRetriesPerRequest: null });
    this.#worker = new Worker(TICKETS.name, (ticket: Job<Ticket>) => this.#process(ticket), {
      connection: this.#connection,
      prefix: TICKETS.prefix,
      concurrency,
      lockDuration: LOCK_MS,
      lockRenewTime: LOCK_MS / 4,
      stalledInterval: 1000,
      maxStalledCount: Number.MAX_SAFE_INTEGER,
      runRetryDelay: STORE_RETRY_MS,
    });
    this.#worker.on("error", (err) => log.error({ err }, "Redis failed"));
    this.#worker.on("failed", (_ticket, err) => log.error({ err }, "Redis failed"));
    this.#worker.on("locksRenewed", ({ jobIds }) => jobIds.forEach((id) => this.#turns.get(id)?.lease.refresh()));
    this.#worker.on("lockRenewalFailed", (jobIds) => jobIds.forEach((id) => this.#turns.get(id)?.lost.abort()));
  }

  stop(): Promise<void> {
    return (this.#stopped ??= this.#stop());
  }

  async #stop(): Promise<void> {
    const closed = this.#worker.close();
    while (this.#turns.size > 0) await Promise.allSettled([...this.#turns.values()].map(({ done }) => done));
    await new Promise((resolve) => {
      const timer = setTimeout(resolve, HAND_BACK_MS);
      void closed.then(resolve, resolve).then(() => clearTimeout(timer));
    });
    this.#connection.disconnect();
  }

  async #process({ id, data }: Job<Ticket>): Promise<void> {
    // A ticket whose lock lapsed can come back to this worker while its last turn is still winding down.
    const earlier = this.#turns.get(id);
    earlier?.lost.abort();
    const lost = new AbortController();
    const lease = setTimeout(() => lost.abort(), LOCK_MS);
    const turn = {
      lease,
      lost,
      done: Promise.allSettled([earlier?.done]).then(() => this.run(data.lane, lost.signal)),
    };
    this.#turns.set(id, turn);
    try {
      await turn.done;
    } finally {
      clearTimeout(lease);
      if (this.#turns.get(id) === turn) this.#turns.delete(id);
    }
  }
}
