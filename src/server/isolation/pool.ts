import { type AnalysisLimits, AnalysisProcess } from "./analysis-process.js";

/** One analysis process for each running job, and for a job the one that is warm for its installation, if any is. */
export class AnalysisPool {
  /** Least recently used first. */
  readonly #idle: { process: AnalysisProcess; installation: number }[] = [];
  #size = 0;

  constructor(
    private readonly limits: AnalysisLimits,
    private readonly maxSize: number,
  ) {}

  async use<T>(installation: number, work: (process: AnalysisProcess) => Promise<T>): Promise<T> {
    const process = this.#take(installation);
    try {
      return await work(process);
    } finally {
      this.#idle.push({ process, installation });
    }
  }

  /** Drops what idle processes remember of one installation, or of all. */
  forget(installation?: number): void {
    for (const idle of this.#idle) if ((installation ?? idle.installation) === idle.installation) idle.process.stop();
  }

  #take(installation: number): AnalysisProcess {
    const warm = this.#idle.findLastIndex((idle) => idle.installation === installation);
    const [taken] = warm >= 0 || this.#size >= this.maxSize ? this.#idle.splice(Math.max(warm, 0), 1) : [];
    if (taken) return taken.process;
    this.#size++;
    return new AnalysisProcess(this.limits);
  }
}
