import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from "prom-client";
import type { Backlog } from "./queue/queue.js";

export class Metrics {
  readonly registry = new Registry();
  readonly #registers = [this.registry];

  readonly webhookSeconds = new Histogram({
    name: "staticwise_webhook_seconds",
    help: "Time to answer a webhook",
    labelNames: ["status"],
    buckets: [0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1, 5],
    registers: this.#registers,
  });
  readonly jobSeconds = new Histogram({
    name: "staticwise_job_seconds",
    help: "Time of one attempt at a job",
    labelNames: ["kind", "status"],
    buckets: [0.25, 1, 2.5, 5, 10, 30, 60, 180, 600],
    registers: this.#registers,
  });
  readonly findings = new Counter({
    name: "staticwise_findings_total",
    help: "Findings reported, and those later fixed or ignored",
    labelNames: ["rule", "fate"],
    registers: this.#registers,
  });
  readonly quotaRemaining = new Gauge({
    name: "staticwise_github_quota_remaining",
    help: "Requests left in this hour, as of the installation's last one",
    labelNames: ["installation"],
    registers: this.#registers,
  });
  readonly cacheBytes = new Gauge({
    name: "staticwise_cache_bytes",
    help: "Disk used by this worker's cache",
    registers: this.#registers,
  });
  readonly #queueJobs = new Gauge({
    name: "staticwise_queue_jobs",
    help: "Jobs waiting or running",
    registers: this.#registers,
  });
  readonly #queueAge = new Gauge({
    name: "staticwise_queue_oldest_seconds",
    help: "Age of the oldest job",
    registers: this.#registers,
  });

  includeProcess(): void {
    collectDefaultMetrics({ register: this.registry });
  }

  /** With the store down there is no backlog to give, and its gauges read NaN. */
  render(backlog: Backlog | undefined): Promise<string> {
    const now = Date.now();
    this.#queueJobs.set(backlog?.jobs ?? NaN);
    this.#queueAge.set(backlog ? (now - (backlog.oldestReceivedAt ?? now)) / 1000 : NaN);
    return this.registry.metrics();
  }
}
