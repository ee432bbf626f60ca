import { join } from "node:path";
import { InstallationCache } from "./cache.js";
import { credentialsOf, loadEnvironment, settingsOf } from "./environment.js";
import { AnalysisPool } from "./isolation/pool.js";
import { takeTurn } from "./queue/turn.js";
import { repeat } from "./repeat.js";
import { JobRunner } from "./runner.js";
import { type Duty, runService, type Service } from "./service.js";

const TIDY_INTERVAL_MS = 5000;
const UNUSED_CACHE_MS = 30 * 24 * 3_600_000;

function keepCacheTidy(
  { settings, queue, metrics, log, stopping }: Service,
  cache: InstallationCache,
  runner: JobRunner,
): Promise<void> {
  return repeat(stopping, async () => {
    try {
      metrics.cacheBytes.set(await cache.trim(settings.STATICWISE_CACHE_MB * 2 ** 20, Date.now() - UNUSED_CACHE_MS));
      for (const installation of await queue.removedInstallations()) await runner.forget(installation);
    } catch (err) {
      log.error({ err }, "Could not tidy the cache");
    }
    return TIDY_INTERVAL_MS;
  });
}

export const reviewJobs: Duty = async (service) => {
  const { settings, dataDir, app, queue, metrics, log } = service;
  const concurrency = settings.STATICWISE_CONCURRENCY;
  const limits = {
    threads: settings.STATICWISE_THREADS,
    seconds: settings.STATICWISE_ANALYSIS_SECONDS,
    megabytes: settings.STATICWISE_ANALYSIS_MB,
  };
  const pool = new AnalysisPool(limits, concurrency);
  const cache = await InstallationCache.open(join(dataDir, "installations"));
  const runner = new JobRunner({ app, cache, pool, queue, metrics, log });
  const options = { handler: runner, retryDelayMs: settings.STATICWISE_RETRY_SECONDS * 1000, log };

  const running = new Set<AbortController>();
  queue.consume(async (lane, lost) => {
    const interrupt = new AbortController();
    running.add(interrupt);
    return takeTurn(lane, AbortSignal.any([lost, interrupt.signal]), options).finally(() => running.delete(interrupt));
  }, concurrency);
  const tidying = keepCacheTidy(service, cache, runner);

  return async () => {
    // A job that is interrupted goes back to the queue, and loses no attempt.
    const deadline = setTimeout(() => running.forEach((job) => job.abort()), settings.STATICWISE_DRAIN_SECONDS * 1000);
    await Promise.all([queue.stopConsuming(), tidying]);
    clearTimeout(deadline);
    pool.forget();
  };
};

/** Reviews the jobs that `serve` puts in Redis. Resolves once it has drained. */
export async function work(): Promise<void> {
  const environment = loadEnvironment();
  const settings = settingsOf(environment);
  if (!settings.REDIS_URL) {
    throw new Error(
      "Not set: REDIS_URL.\nA worker takes its jobs from Redis. On one machine, `staticwise serve` alone reviews.",
    );
  }
  await runService(settings, credentialsOf(environment, "worker"), [reviewJobs]);
}
