import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { until } from "./until.js";

/** A child process, with all that it has printed. */
export class Program {
  readonly lines: string[] = [];
  /** The exit code, or the signal that ended it. */
  readonly ended: Promise<number | string>;
  readonly #child: ChildProcess;
  #isRunning = true;

  constructor(command: string, args: string[], cwd: string, variables: Record<string, string> = {}) {
    const child = spawn(command, args, {
      cwd,
      env: { PATH: process.env.PATH, ...variables },
      stdio: ["ignore", "pipe", "pipe"],
    });
    for (const input of [child.stdout, child.stderr])
      createInterface({ input }).on("line", (line) => this.lines.push(line));
    const kill = (): void => void child.kill("SIGKILL");
    process.on("exit", kill);
    this.#child = child;
    this.ended = once(child, "close").then(([code, signal]) => {
      this.#isRunning = false;
      process.off("exit", kill);
      return (code ?? signal) as number | string;
    });
  }

  get pid(): number | undefined {
    return this.#child.pid;
  }

  get isRunning(): boolean {
    return this.#isRunning;
  }

  /** The first line that holds the text, once there is one. */
  line(text: string): Promise<string> {
    return until(`"${text}" in the output`, () => {
      const line = this.lines.find((candidate) => candidate.includes(text));
      if (line === undefined && !this.#isRunning) throw new Error(`Ended without "${text}":\n${this.lines.join("\n")}`);
      return line;
    });
  }

  stop(signal: NodeJS.Signals): Promise<number | string> {
    this.#child.kill(signal);
    return this.ended;
  }
}
