import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { pullRequestEvent } from "../stand-in/events.js";
import type { PullRequest } from "../stand-in/pull-request.js";
import type { CheckRun } from "../stand-in/records.js";
import { StandIn } from "../stand-in/stand-in.js";
import { freePort } from "./port.js";
import { Program } from "./program.js";
import { RedisServer } from "./redis.js";
import { until } from "./until.js";

export const CLI = fileURLToPath(new URL("../../dist/cli.js", import.meta.url));

export interface DeploymentOptions {
  /** Above 0, jobs go through Redis to this many workers. */
  workers?: number;
  variables?: Record<string, string>;
}

const urlIn = (logLine: string): string => (JSON.parse(logLine) as { url: string }).url;

/** The built `staticwise` as real processes, against the stand-in. They are named `serve`, `worker-1` and so on. */
export class Deployment {
  readonly folder = mkdtempSync(join(tmpdir(), "staticwise-"));
  readonly names: string[];
  /** Every process that was started, with those that have ended. */
  readonly history: Program[] = [];
  readonly #current = new Map<string, Program>();

  private constructor(
    readonly github: StandIn,
    readonly redis: RedisServer | undefined,
    private readonly port: number,
    private readonly options: DeploymentOptions,
  ) {
    github.webhooks.url = `http://127.0.0.1:${port}/api/github/webhooks`;
    this.names = ["serve", ...Array.from({ length: options.workers ?? 0 }, (_, index) => `worker-${index + 1}`)];
  }

  /** Runs the scenario with everything up, and leaves nothing behind. */
  static async run<T>(options: DeploymentOptions, scenario: (deployment: Deployment) => Promise<T>): Promise<T> {
    const redis = options.workers ? await RedisServer.start() : undefined;
    const deployment = new Deployment(await StandIn.start(), redis, await freePort(), options);
    const interrupt = (): void => void deployment.#close().finally(() => process.exit(130));
    process.once("SIGINT", interrupt).once("SIGTERM", interrupt);
    try {
      await Promise.all(deployment.names.map((name) => deployment.start(name)));
      return await scenario(deployment);
    } finally {
      process.off("SIGINT", interrupt).off("SIGTERM", interrupt);
      await deployment.#close();
    }
  }

  async #close(): Promise<void> {
    await Promise.all(this.history.map((program) => program.stop("SIGKILL")));
    await this.redis?.close();
    await this.github.close();
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 5 });
  }

  get log(): string {
    return this.history.flatMap(({ lines }) => lines).join("\n");
  }

  program(name: string): Program {
    const program = this.#current.get(name);
    if (!program) throw new Error(`${name} was never started`);
    return program;
  }

  dataDir(name: string): string {
    return join(this.folder, name);
  }

  async start(name: string): Promise<void> {
    const program = new Program(process.execPath, [CLI, name === "serve" ? "serve" : "worker"], this.folder, {
      ...this.github.environment,
      HOST: "127.0.0.1",
      PORT: String(this.port),
      STATICWISE_ADMIN_PORT: "0",
      STATICWISE_DATA_DIR: this.dataDir(name),
      ...(this.redis && { REDIS_URL: this.redis.url }),
      ...this.options.variables,
    });
    this.history.push(program);
    this.#current.set(name, program);
    await program.line('"msg":"Ready"');
  }

  async admin(path: string, name = "serve"): Promise<Response> {
    return fetch(urlIn(await this.program(name).line("Serving /ready")) + path);
  }

  async queuedJobs(): Promise<number> {
    return Number(/^staticwise_queue_jobs (.*)/m.exec(await (await this.admin("/metrics")).text())?.[1]);
  }

  async idle(timeoutMs?: number): Promise<void> {
    await until("an empty queue", async () => (await this.queuedJobs()) === 0, timeoutMs);
  }

  /** Sends the event, and gives the head's latest check run once the queue is empty. */
  async review(pull: PullRequest, action = "opened", timeoutMs?: number): Promise<CheckRun> {
    const { status } = await this.github.webhooks.deliver(pullRequestEvent(pull, action));
    if (status !== 200) throw new Error(`The webhook was answered with ${status}:\n${this.log}`);
    await this.idle(timeoutMs);
    const run = pull.checkRuns.at(-1);
    if (!run) throw new Error(`No check run was made:\n${this.log}`);
    return run;
  }
}
