import { type ChildProcess, fork } from "node:child_process";
import { getPriority, setPriority } from "node:os";
import { engineFlags } from "../../analysis/engine.js";
import type { AnalysisSettings } from "../../analysis/settings.js";
import type { Report } from "../../core/report.js";
import { LimitError } from "../../github/api-errors.js";
import type { Snapshot } from "../../snapshot/snapshot.js";
import { Countdown } from "./countdown.js";
import { type FromChild, OUT_OF_MEMORY, type ToChild } from "./protocol.js";

export interface AnalysisLimits {
  threads: number;
  /** For one snapshot, not counting the time taken to download it. */
  seconds: number;
  megabytes: number;
}

export interface AnalysisRequest {
  snapshot: Snapshot;
  settings: AnalysisSettings;
  cacheDir: string;
  signal: AbortSignal;
}

class MemoryLimitError extends LimitError {}

/** A child process that keeps an analyzer warm. Whatever goes wrong in it ends it, and the next request starts another. */
export class AnalysisProcess {
  #child: ChildProcess | undefined;
  #idle: Promise<unknown> = Promise.resolve();

  constructor(private readonly limits: AnalysisLimits) {}

  /** Requests run one after another. Past a limit, it rejects with a `LimitError`. */
  analyze(request: AnalysisRequest): Promise<Report> {
    const report = this.#idle.then(async () => {
      const wasWarm = this.#child !== undefined;
      try {
        return await this.#exchange(request);
      } catch (error) {
        // The memory may have gone to what earlier reviews left behind.
        if (wasWarm && error instanceof MemoryLimitError) return this.#exchange(request);
        throw error;
      }
    });
    this.#idle = report.catch(() => undefined);
    return report;
  }

  stop(): void {
    this.#child?.kill("SIGKILL");
    this.#child = undefined;
  }

  #start(): ChildProcess {
    const { megabytes } = this.limits;
    const child = fork(new URL("./child.js", import.meta.url), [String(megabytes * 2 ** 20)], {
      // Each review leaves a model behind, and by default the heap would grow fourfold before those are swept.
      // V8 collects garbage in earnest only near its own limit, so that must come before ours.
      execArgv: [`--max-old-space-size=${Math.floor(megabytes * 0.75)}`, "--heap-growing-percent=60", ...engineFlags()],
      // It reads untrusted text, so it gets no credentials, and what it prints stays out of the log.
      env: {},
      stdio: ["ignore", "ignore", "pipe", "ipc"],
      serialization: "advanced",
    });
    const forget = (): void => void (this.#child === child && (this.#child = undefined));
    child.on("exit", forget).on("error", forget).stderr?.resume();
    // Webhooks come first when the cores are all busy.
    if (child.pid !== undefined) lowerPriority(child.pid);
    return child;
  }

  async #exchange({ snapshot, settings, cacheDir, signal }: AnalysisRequest): Promise<Report> {
    signal.throwIfAborted();
    const { threads, seconds, megabytes } = this.limits;
    const child = (this.#child ??= this.#start());
    const send = (message: ToChild): void => void child.send(message, () => undefined);
    const undo: (() => void)[] = [];
    const listen = <T extends unknown[]>(
      from: NodeJS.EventEmitter | null,
      event: string,
      to: (...args: T) => void,
    ): void => {
      const listener = to as (...args: unknown[]) => void;
      from?.on(event, listener);
      undo.push(() => from?.off(event, listener));
    };

    try {
      return await new Promise<Report>((resolve, reject) => {
        const clock = new Countdown(seconds * 1000, () => {
          reject(new LimitError(`The analysis took longer than this server's limit of ${seconds} s.`));
        });
        const abort = (): void => reject(signal.reason);
        signal.addEventListener("abort", abort);
        undo.push(() => {
          clock.cancel();
          signal.removeEventListener("abort", abort);
        });

        const overLimit = `The analysis needed more memory than this server's limit of ${megabytes} MB.`;
        let isOutOfMemory = false;
        listen(child.stderr, "data", (text: Buffer) => (isOutOfMemory ||= text.includes(OUT_OF_MEMORY)));
        listen(child, "error", reject);
        listen(child, "close", (code: number | null, signalName: string | null) => {
          reject(
            isOutOfMemory
              ? new MemoryLimitError(overLimit)
              : new Error(`The analysis process ended (${signalName ?? code}).`),
          );
        });
        listen(child, "message", (message: FromChild) => {
          if (message.type === "report") resolve(message.report);
          // A parser thread that runs out of heap ends alone, with an error.
          else if (message.type === "failed" && message.message.includes(OUT_OF_MEMORY))
            reject(new MemoryLimitError(overLimit));
          else if (message.type === "failed")
            reject(Object.assign(new Error(message.message), { stack: message.stack }));
          else {
            const opened = clock.pausedFor(snapshot.open(message.paths));
            opened.then((blobs) => send({ type: "opened", call: message.call, blobs }), reject);
          }
        });
        const { lineages, paths, skipped } = snapshot;
        send({ type: "analyze", threads, cacheDir, settings, lineages, paths, skipped });
      });
    } catch (error) {
      this.stop();
      throw error;
    } finally {
      for (const step of undo) step();
    }
  }
}

function lowerPriority(pid: number): void {
  try {
    // Only a little: at "below normal" any other work on the machine starves it, and its limit is in wall time.
    setPriority(pid, Math.min(getPriority() + 2, 19));
  } catch {
    // It has ended already, or the system does not allow this.
  }
}
