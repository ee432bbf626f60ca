import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { freePort } from "./port.js";
import { Program } from "./program.js";

/** A real redis-server on a free port of loopback, set up as docs/deployment.md asks. */
export class RedisServer {
  readonly #folder = mkdtempSync(join(tmpdir(), "redis-"));
  #program: Program | undefined;

  private constructor(readonly port: number) {}

  static async start(): Promise<RedisServer> {
    const redis = new RedisServer(await freePort());
    await redis.resume();
    return redis;
  }

  get url(): string {
    return `redis://127.0.0.1:${this.port}`;
  }

  async kill(): Promise<void> {
    await this.#program?.stop("SIGKILL");
  }

  /** On the same port, with the same data. */
  async resume(): Promise<void> {
    const args = ["--bind", "127.0.0.1", "--port", String(this.port), "--appendonly", "yes", "--appendfsync", "always"];
    this.#program = new Program("redis-server", args, this.#folder);
    await this.#program.line("Ready to accept connections");
  }

  async close(): Promise<void> {
    await this.kill();
    rmSync(this.#folder, { recursive: true, force: true });
  }
}
