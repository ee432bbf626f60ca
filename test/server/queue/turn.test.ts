import { expect, test } from "@jest/globals";
import { RetryAfterError } from "../../../src/github/api-errors.js";
import { laneOf, parseStoredJob } from "../../../src/server/queue/stored-job.js";
import { MAX_ATTEMPTS, MAX_ATTEMPTS_TO_ABANDON, takeTurn } from "../../../src/server/queue/turn.js";
import { review, sha, silentLog } from "../jobs.js";

async function turn(stored, handler, signal = new AbortController().signal) {
  const jobs = new Map([[stored.job.id, stored]]);
  const lane = {
    read: async () => [...jobs.values()].map((job) => JSON.stringify(job)),
    async write({ put, remove = [] }) {
      for (const id of remove) jobs.delete(id);
      if (put) jobs.set(put.job.id, put);
    },
  };
  const delay = await takeTurn(lane, signal, { handler: handler(jobs), retryDelayMs: 1000, log: silentLog });
  return { delay, left: jobs.get(stored.job.id) };
}

const failingWith = (error) => () => ({ run: () => Promise.reject(error), abandon: () => Promise.reject(error) });

test("jobs as the first release stored them still open", () => {
  const job = `{"version":1,"id":"d","owner":"acme","repo":"engine","kind":"review","number":5,"heads":["${sha(1)}"]}`;
  const text = `{"version":1,"installation":9,"receivedAt":1.5,"notBefore":0,"attempts":2,"failure":"x","job":${job}}`;
  expect(parseStoredJob(text)).toEqual(JSON.parse(text));
  expect(laneOf(parseStoredJob(text))).toBe("9/acme/engine#5");
});

test("an attempt is counted before it runs", async () => {
  let counted;
  await turn(review("a"), (jobs) => ({ run: async () => void (counted = jobs.get("a").attempts) }));
  expect(counted).toBe(1);
});

test("a job that took its process down every time is abandoned", async () => {
  let reason;
  const abandon = async (_job, given) => void (reason = given);
  const { left } = await turn({ ...review("a"), attempts: MAX_ATTEMPTS }, () => ({ abandon }));
  expect(reason).toContain("stopped in the middle");
  expect(left).toBeUndefined();
});

test("the delay doubles with each failure", async () => {
  const before = Date.now();
  const { left } = await turn({ ...review("a"), attempts: 3 }, failingWith(new Error("no")));
  expect(left).toMatchObject({ attempts: 4, failure: "no" });
  expect(left.notBefore).toBeGreaterThanOrEqual(before + 8000);
  expect(left.notBefore).toBeLessThanOrEqual(Date.now() + 8000);
});

test("a rate limit costs no attempt, until the job is a day old", async () => {
  const limited = failingWith(new RetryAfterError(5000));
  expect((await turn(review("a"), limited)).left.attempts).toBe(0);
  expect((await turn({ ...review("a"), receivedAt: Date.now() - 25 * 3_600_000 }, limited)).left.attempts).toBe(1);
});

test("an interrupted job loses no attempt and need not wait", async () => {
  const result = await turn(review("a"), failingWith(new Error("aborted")), AbortSignal.abort());
  expect(result).toMatchObject({ delay: 0, left: { attempts: 0 } });
});

test("giving up is itself retried with the first reason, but not for ever", async () => {
  const down = failingWith(new Error("GitHub is down"));
  const stored = { ...review("a"), failure: "the cause" };
  expect((await turn({ ...stored, attempts: MAX_ATTEMPTS }, down)).left.failure).toBe("the cause");
  expect((await turn({ ...stored, attempts: MAX_ATTEMPTS + MAX_ATTEMPTS_TO_ABANDON - 1 }, down)).left).toBeUndefined();
});
