import { installationOf } from "./stored-job.js";

/** Hands out turns within one process: round the installations, and within each to the lane that has waited longest. */
export class Scheduler {
  /** Lanes that want a turn, with the time from which they may have it. */
  readonly #due = new Map<string, number>();
  readonly #running = new Map<string, Promise<void>>();
  readonly #lastTurnOf = new Map<number, number>();
  #turns = 0;
  #timer: NodeJS.Timeout | undefined;
  #stopped = false;

  /** `run` gives the delay before the lane's next turn, if it wants one, and never rejects. */
  constructor(
    private readonly run: (lane: string) => Promise<number | undefined>,
    private readonly concurrency: number,
  ) {}

  wake(lanes: Iterable<string>): void {
    for (const lane of lanes) this.#due.set(lane, 0);
    this.#dispatch();
  }

  async stop(): Promise<void> {
    this.#stopped = true;
    clearTimeout(this.#timer);
    await Promise.all(this.#running.values());
  }

  #dispatch(): void {
    clearTimeout(this.#timer);
    while (!this.#stopped && this.#running.size < this.concurrency) {
      const now = Date.now();
      let next: { lane: string; lastTurn: number } | undefined;
      let soonest = Infinity;
      for (const [lane, due] of this.#due) {
        if (this.#running.has(lane)) continue;
        const lastTurn = this.#lastTurnOf.get(installationOf(lane)) ?? 0;
        if (due > now) soonest = Math.min(soonest, due);
        else if (!next || lastTurn < next.lastTurn) next = { lane, lastTurn };
      }
      if (!next) {
        if (soonest < Infinity) this.#timer = setTimeout(() => this.#dispatch(), soonest - now);
        return;
      }
      this.#running.set(next.lane, this.#giveTurn(next.lane));
    }
  }

  async #giveTurn(lane: string): Promise<void> {
    this.#due.delete(lane);
    this.#lastTurnOf.set(installationOf(lane), ++this.#turns);
    const delay = await this.run(lane);
    if (delay !== undefined && !this.#due.has(lane)) this.#due.set(lane, Date.now() + delay);
    this.#running.delete(lane);
    this.#dispatch();
  }
}
