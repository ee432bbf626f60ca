import { once } from "node:events";
import { Queue } from "bullmq";
import { type ChainableCommander, Redis } from "ioredis";
import type { Logger } from "pino";
import { type Backlog, type JobQueue, type Lane, QueueFullError, STORE_RETRY_MS, type TakeTurn } from "./queue.js";
import { RedisConsumer, type Ticket, TICKETS } from "./redis-consumer.js";
import { installationOf, laneOf, type StoredJob } from "./stored-job.js";

/** A hash of delivery id to job. */
const laneKey = (lane: string): string => `staticwise:lane:${lane}`;
/** Both hold `<lane> <delivery id>`: a set for each installation, and one sorted by arrival for all. */
const installationKey = (lane: string): string => `staticwise:installation:${installationOf(lane)}`;
const ALL_JOBS = "staticwise:jobs";
const REMOVED = "staticwise:removed";

/** Short enough that a webhook is refused before Probot answers 202 for it. */
const COMMAND_TIMEOUT_MS = 1500;
const SWEEP_MS = 60_000;
const LOWEST_PRIORITY = 2 ** 20;

async function commit(transaction: ChainableCommander): Promise<void> {
  for (const [error] of (await transaction.exec()) ?? []) if (error) throw error;
}

/**
 * The queue of many machines. Jobs lie in plain keys, and BullMQ carries a ticket for each lane that has any. Its
 * deduplication keeps one ticket a lane in play, which gives one job at a time for a pull request.
 */
export class RedisQueue implements JobQueue {
  readonly #redis: Redis;
  readonly #tickets: Queue<Ticket>;
  #consumer: RedisConsumer | undefined;
  #sweeper: NodeJS.Timeout | undefined;

  private constructor(
    private readonly url: string,
    private readonly maxJobs: number,
    private readonly log: Logger,
  ) {
    this.#redis = new Redis(url, { enableOfflineQueue: false, commandTimeout: COMMAND_TIMEOUT_MS });
    this.#tickets = new Queue(TICKETS.name, { connection: this.#redis, prefix: TICKETS.prefix });
    this.#tickets.on("error", (err) => log.error({ err }, "Redis failed"));
  }

  static async open(url: string, maxJobs: number, log: Logger): Promise<RedisQueue> {
    const queue = new RedisQueue(url, maxJobs, log);
    try {
      await once(queue.#redis, "ready");
      await queue.#tickets.waitUntilReady();
    } catch (error) {
      queue.#redis.disconnect();
      const { message, code } = error as NodeJS.ErrnoException;
      throw new Error(`Cannot use Redis at ${new URL(url).host} (REDIS_URL): ${message || code}`, { cause: error });
    }
    return queue;
  }

  async add(stored: StoredJob): Promise<void> {
    if ((await this.#redis.zcard(ALL_JOBS)) >= this.maxJobs) throw new QueueFullError(this.maxJobs);
    const lane = laneOf(stored);
    const member = `${lane} ${stored.job.id}`;
    const transaction = this.#redis.multi().hsetnx(laneKey(lane), stored.job.id, JSON.stringify(stored));
    await commit(transaction.zadd(ALL_JOBS, "NX", stored.receivedAt, member).sadd(installationKey(lane), member));
    await this.#issueTicket(lane, 0);
  }

  consume(takeTurn: TakeTurn, concurrency: number): void {
    this.#consumer = new RedisConsumer(this.url, concurrency, this.log, async (lane, lost) => {
      const delay = await takeTurn(this.#lane(lane), lost);
      if (delay !== undefined) await this.#issueTicket(lane, delay);
    });
    const sweep = (): void => void this.#sweep().catch((err: unknown) => this.log.error({ err }, "Redis failed"));
    this.#sweeper = setInterval(sweep, SWEEP_MS);
    sweep();
  }

  async stopConsuming(): Promise<void> {
    clearInterval(this.#sweeper);
    await this.#consumer?.stop();
  }

  async backlog(): Promise<Backlog> {
    const [, oldest] = await this.#redis.zrange(ALL_JOBS, 0, 0, "WITHSCORES");
    return { jobs: await this.#redis.zcard(ALL_JOBS), oldestReceivedAt: oldest ? Number(oldest) : undefined };
  }

  async markRemoved(installation: number): Promise<void> {
    await this.#redis.sadd(REMOVED, installation);
  }

  async removedInstallations(): Promise<number[]> {
    return (await this.#redis.smembers(REMOVED)).map(Number);
  }

  async close(): Promise<void> {
    await this.stopConsuming();
    await this.#tickets.close();
    this.#redis.disconnect();
  }

  /** The more jobs an installation has waiting, the further back its next ticket goes. */
  async #issueTicket(lane: string, delay: number): Promise<void> {
    const waiting = await this.#redis.scard(installationKey(lane));
    await this.#tickets.add(
      "turn",
      { lane },
      {
        deduplication: { id: lane, keepLastIfActive: true },
        priority: Math.min(Math.max(waiting, 1), LOWEST_PRIORITY),
        delay: Math.ceil(delay),
        // A ticket fails only when Redis does. The job keeps its own count of attempts.
        attempts: Number.MAX_SAFE_INTEGER,
        backoff: STORE_RETRY_MS,
        removeOnComplete: true,
        removeOnFail: true,
      },
    );
  }

  /** A server that died between storing a job and issuing its ticket leaves a lane that no worker would visit. */
  async #sweep(): Promise<void> {
    const oldest = await this.#redis.zrange(ALL_JOBS, 0, 999);
    for (const lane of new Set(oldest.map((member) => member.split(" ")[0] ?? ""))) await this.#issueTicket(lane, 0);
  }

  #lane(lane: string): Lane {
    return {
      read: () => this.#redis.hvals(laneKey(lane)),
      write: ({ put, remove = [] }) => {
        const transaction = this.#redis.multi();
        for (const id of remove) {
          transaction
            .hdel(laneKey(lane), id)
            .zrem(ALL_JOBS, `${lane} ${id}`)
            .srem(installationKey(lane), `${lane} ${id}`);
        }
        if (put) {
          transaction.hset(laneKey(lane), put.job.id, JSON.stringify(put));
          transaction.zadd(ALL_JOBS, put.receivedAt, `${lane} ${put.job.id}`);
        }
        return commit(transaction);
      },
    };
  }
}
