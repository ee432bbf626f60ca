import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test } from "@jest/globals";
import { Redis } from "ioredis";
import { RetryAfterError } from "../../../src/github/api-errors.js";
import { EmbeddedQueue } from "../../../src/server/queue/embedded.js";
import { RedisQueue } from "../../../src/server/queue/redis.js";
import { MAX_ATTEMPTS, takeTurn } from "../../../src/server/queue/turn.js";
import { RedisServer } from "../../../tools/harness/redis.js";
import { until } from "../../../tools/harness/until.js";
import { folderWith } from "../../support/folder.js";
import { describeWith } from "../../support/requires.js";
import { command, gate, review, sha, silentLog } from "../jobs.js";

const opened = [];
afterEach(() => Promise.all(opened.splice(0).map((queue) => queue.close())));

const tracked = async (opening) => opened[opened.push(await opening) - 1];
const addAll = async (queue, jobs) => {
  for (const job of jobs) await queue.add(job);
};
const drained = (queue) => until("an empty queue", async () => (await queue.backlog().catch(() => ({}))).jobs === 0);

function consume(queue, run = async () => {}, concurrency = 1) {
  const [runs, abandoned] = [[], []];
  const handler = {
    run: ({ job }, signal) => (runs.push(job), run(job, signal)),
    abandon: async ({ job }, reason) => void abandoned.push([job.id, reason]),
  };
  queue.consume((lane, lost) => takeTurn(lane, lost, { handler, retryDelayMs: 1, log: silentLog }), concurrency);
  return { runs, abandoned, ids: () => runs.map(({ id }) => id) };
}

function contract(open) {
  test("a job that was added outlives the process that added it", async () => {
    const first = await open();
    const job = review("a");
    await first.add(job);
    await first.close();
    const second = await open();
    expect(await second.backlog()).toEqual({ jobs: 1, oldestReceivedAt: job.receivedAt });
    const { runs } = consume(second);
    await drained(second);
    expect(runs).toEqual([job.job]);
  });

  test("a repeated delivery is stored once", async () => {
    const queue = await open();
    await addAll(queue, [command("a"), command("a")]);
    const { ids } = consume(queue);
    await drained(queue);
    expect(ids()).toEqual(["a"]);
  });

  test("a pull request has one job at a time, in order, while others go on", async () => {
    const queue = await open();
    const first = gate();
    const { ids } = consume(queue, ({ id }) => (id === "a" ? first.opened : undefined), 4);
    await addAll(queue, [command("a"), review("b"), command("c"), review("other", { number: 10 })]);
    await until("the other pull request", () => ids().length >= 2);
    await sleep(100);
    expect(ids()).toEqual(["a", "other"]);
    first.open();
    await drained(queue);
    expect(ids()).toEqual(["a", "other", "b", "c"]);
  });

  test("a burst of pushes during a review ends in one more, which knows every head", async () => {
    const queue = await open();
    const first = gate();
    const { runs } = consume(queue, () => first.opened, 2);
    await queue.add(review("0"));
    await until("the first review", () => runs.length === 1);
    await addAll(
      queue,
      [1, 2, 3].map((push) => review(`${push}`, { head: sha(push) })),
    );
    first.open();
    await drained(queue);
    expect(runs).toMatchObject([{ id: "0" }, { id: "3", heads: [sha(1), sha(2), sha(3)] }]);
  });

  test("a busy installation does not starve another", async () => {
    const queue = await open();
    await addAll(
      queue,
      Array.from({ length: 30 }, (_, index) => review(`busy-${index}`, { number: index + 1 })),
    );
    await queue.add(review("quiet", { installation: 2 }));
    const { ids } = consume(queue);
    await drained(queue);
    expect(ids()).toHaveLength(31);
    expect(ids().indexOf("quiet")).toBeLessThanOrEqual(1);
  });

  test("a job that keeps failing is abandoned with its last error, and its lane goes on", async () => {
    const queue = await open();
    const { ids, abandoned } = consume(queue, async ({ id }) => {
      if (id === "bad") throw new Error(`failure ${ids().length}`);
    });
    await addAll(queue, [command("bad"), command("next")]);
    await drained(queue);
    expect(ids()).toEqual([...Array(MAX_ATTEMPTS).fill("bad"), "next"]);
    expect(abandoned).toEqual([["bad", `failure ${MAX_ATTEMPTS}`]]);
  });

  test("a rate limit is waited out without holding the worker, and a new push does not cut it short", async () => {
    const queue = await open();
    const times = [];
    const { ids } = consume(queue, async ({ number }) => {
      if (number === 1 && times.push(Date.now()) === 1) throw new RetryAfterError(1000);
    });
    await addAll(queue, [review("limited"), review("other", { installation: 2, number: 2 })]);
    await until("the other job", () => ids().includes("other"));
    await queue.add(review("pushed"));
    await drained(queue);
    expect(ids()).toEqual(["limited", "other", "pushed"]);
    expect(times[1] - times[0]).toBeGreaterThanOrEqual(1000);
  });

  test("a full queue refuses, and takes jobs again once it has room", async () => {
    const queue = await open(2);
    await addAll(queue, [command("a"), command("b")]);
    await expect(queue.add(command("c"))).rejects.toThrow("STATICWISE_MAX_JOBS");
    const { ids } = consume(queue);
    await drained(queue);
    await queue.add(command("d"));
    await drained(queue);
    expect(ids()).toEqual(["a", "b", "d"]);
  });

  test("stopping lets the running job end, and leaves the rest stored", async () => {
    const queue = await open();
    const running = gate();
    const { ids } = consume(queue, () => running.opened);
    await addAll(queue, [review("a"), review("b", { number: 2 })]);
    await until("the first job", () => ids().length === 1);
    const stopped = queue.stopConsuming();
    setTimeout(running.open, 50);
    await stopped;
    expect(ids()).toEqual(["a"]);
    expect((await queue.backlog()).jobs).toBe(1);
  });

  test("a job from a later release is kept, and holds nothing up", async () => {
    const queue = await open();
    await addAll(queue, [{ ...command("future"), version: 2 }, command("now")]);
    const { ids } = consume(queue);
    await until("the readable job", () => ids().length > 0);
    await queue.stopConsuming();
    expect(ids()).toEqual(["now"]);
    expect((await queue.backlog()).jobs).toBe(1);
  });

  test("a removed installation is remembered", async () => {
    const first = await open();
    await first.markRemoved(12);
    await first.close();
    expect(await (await open()).removedInstallations()).toEqual([12]);
  });
}

describe("the embedded queue", () => {
  let folder;
  beforeEach(() => void (folder = folderWith()));
  const open = (maxJobs = 100) => tracked(EmbeddedQueue.open(folder, maxJobs, silentLog));
  contract(open);

  test("a second server on the same folder is told why it cannot start", async () => {
    await open();
    await expect(open()).rejects.toThrow("another process has it open");
  });
});

describeWith("redis-server", "the Redis queue", () => {
  let server, client;
  beforeAll(async () => {
    server = await RedisServer.start();
    client = new Redis(server.url).on("error", () => {});
  });
  beforeEach(() => client.flushall());
  afterAll(() => (client.disconnect(), server.close()));
  const open = (maxJobs = 100) => tracked(RedisQueue.open(server.url, maxJobs, silentLog));
  contract(open);

  test("two workers never share a pull request", async () => {
    const queues = [await open(), await open()];
    const busy = new Set();
    let overlaps = 0;
    const run = async ({ number }) => {
      if (busy.has(number)) overlaps++;
      busy.add(number);
      await sleep(10);
      busy.delete(number);
    };
    const workers = queues.map((queue) => consume(queue, run, 2));
    await addAll(
      queues[0],
      Array.from({ length: 60 }, (_, index) => command(`${index}`, { number: 1 + (index % 3) })),
    );
    await drained(queues[0]);
    expect(workers.flatMap(({ ids }) => ids())).toHaveLength(60);
    expect(workers.map(({ runs }) => runs.length)).not.toContain(0);
    expect(overlaps).toBe(0);
  });

  test("while Redis is down jobs are refused, and after its restart those stored are run", async () => {
    const queue = await open();
    const first = gate();
    const { ids } = consume(queue, () => first.opened);
    await addAll(queue, [review("running"), review("waiting", { number: 2 })]);
    await until("the first job", () => ids().length === 1);
    await server.kill();
    await expect(queue.add(review("refused", { number: 3 }))).rejects.toThrow();
    await expect(queue.backlog()).rejects.toThrow();
    first.open();
    await server.resume();
    await drained(queue);
    expect(new Set(ids())).toEqual(new Set(["running", "waiting"]));
  });

  test("a Redis that is out of memory refuses jobs", async () => {
    const queue = await open();
    await client.config("SET", "maxmemory", "1");
    await expect(queue.add(review("a"))).rejects.toThrow();
    await client.config("SET", "maxmemory", "0");
    expect((await queue.backlog()).jobs).toBe(0);
  });

  test("a job whose ticket was never issued is still run", async () => {
    const queue = await open();
    await queue.add(review("orphan"));
    await client.del(await client.keys("staticwise:tickets:*"));
    const { ids } = consume(queue);
    await drained(queue);
    expect(ids()).toEqual(["orphan"]);
  });

  test("a worker that loses its lock stops its job", async () => {
    const queue = await open();
    let stopped = false;
    const { ids } = consume(queue, async (_job, signal) => {
      if (stopped) return;
      await until("the signal", () => signal.aborted);
      stopped = true;
      signal.throwIfAborted();
    });
    await queue.add(review("a"));
    await until("the job", () => ids().length === 1);
    await client.del(await client.keys("staticwise:tickets:*:lock"));
    await drained(queue);
    expect(ids()).toEqual(["a", "a"]);
  });

  test("a Redis that is not there is named", async () => {
    await server.kill();
    await expect(open()).rejects.toThrow(`Cannot use Redis at 127.0.0.1:${server.port}`);
    await server.resume();
  });
});
