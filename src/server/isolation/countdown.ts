/** A timer that can stand still. */
export class Countdown {
  #timer: NodeJS.Timeout | undefined;
  #resumedAt = 0;
  #pauses = 1;

  constructor(
    private leftMs: number,
    private readonly onEnd: () => void,
  ) {
    this.#resume();
  }

  async pausedFor<T>(work: Promise<T>): Promise<T> {
    this.#pause();
    try {
      return await work;
    } finally {
      this.#resume();
    }
  }

  cancel(): void {
    this.#pause();
  }

  #pause(): void {
    if (this.#pauses++ > 0) return;
    clearTimeout(this.#timer);
    this.leftMs -= performance.now() - this.#resumedAt;
  }

  #resume(): void {
    if (--this.#pauses > 0) return;
    this.#resumedAt = performance.now();
    this.#timer = setTimeout(this.onEnd, this.leftMs);
  }
}
