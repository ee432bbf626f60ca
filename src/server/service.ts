import { once } from "node:events";
import { join, resolve } from "node:path";
import type { Logger } from "pino";
import { adminHandler } from "./admin.js";
import { type Credentials, githubUrlsOf, type Settings } from "./environment.js";
import { GitHubApp } from "./github-app.js";
import { listen } from "./http.js";
import { createLog } from "./log.js";
import { Metrics } from "./metrics.js";
import type { JobQueue } from "./queue/queue.js";

/** What the parts of one process share. */
export interface Service {
  settings: Settings;
  dataDir: string;
  app: GitHubApp;
  queue: JobQueue;
  metrics: Metrics;
  log: Logger;
  stopping: AbortSignal;
}

/** Starts one duty of the process, and gives the function that winds it down. */
export type Duty = (service: Service) => Promise<() => Promise<void>>;

async function openQueue(settings: Settings, dataDir: string, log: Logger): Promise<JobQueue> {
  const { REDIS_URL: url, STATICWISE_MAX_JOBS: maxJobs } = settings;
  if (url) return (await import("./queue/redis.js")).RedisQueue.open(url, maxJobs, log);
  return (await import("./queue/embedded.js")).EmbeddedQueue.open(join(dataDir, "queue"), maxJobs, log);
}

/** Runs the duties until SIGTERM or SIGINT, then drains. A second signal ends the process at once. */
export async function runService(settings: Settings, credentials: Credentials, duties: readonly Duty[]): Promise<void> {
  const log = createLog(settings.LOG_LEVEL);
  const dataDir = resolve(settings.STATICWISE_DATA_DIR);
  const queue = await openQueue(settings, dataDir, log);
  const app = new GitHubApp(credentials, githubUrlsOf(settings).api);
  const metrics = new Metrics();

  const stop = new AbortController();
  const onSignal = (): void => {
    process.off("SIGTERM", onSignal).off("SIGINT", onSignal);
    stop.abort();
  };
  process.on("SIGTERM", onSignal).on("SIGINT", onSignal);

  const service = { settings, dataDir, app, queue, metrics, log, stopping: stop.signal };
  const windDowns: (() => Promise<void>)[] = [];
  let closeAdmin: (() => Promise<void>) | undefined;
  try {
    closeAdmin = await startAdmin(service);
    for (const duty of duties) windDowns.push(await duty(service));
    log.info({ dataDir, queue: settings.REDIS_URL ? "redis" : "embedded" }, "Ready");
    if (!stop.signal.aborted) await once(stop.signal, "abort");
    log.info("Draining");
  } finally {
    onSignal();
    await Promise.all(windDowns.map((windDown) => windDown()));
    await closeAdmin?.();
    await queue.close();
    // BullMQ waits for ever for a Redis that is down, and its timers would keep the process alive.
    setTimeout(() => process.exit(), 1000).unref();
  }
  log.info("Stopped");
}

async function startAdmin({
  settings,
  queue,
  metrics,
  log,
  stopping,
}: Service): Promise<(() => Promise<void>) | undefined> {
  const { STATICWISE_ADMIN_HOST: host, STATICWISE_ADMIN_PORT: port } = settings;
  if (port === undefined) return undefined;
  metrics.includeProcess();
  const { url, close } = await listen(host, port, "STATICWISE_ADMIN_PORT", adminHandler(queue, metrics, stopping));
  log.info({ url }, "Serving /ready and /metrics");
  return close;
}
