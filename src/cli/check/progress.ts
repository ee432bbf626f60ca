const QUIET_MS = 500;
const REDRAW_MS = 100;
const CLEAR_LINE = "\r\u001b[K";

/** One line on a terminal, drawn only once a run has taken a while. It uses no timer, since analysis holds the thread. */
export class Progress {
  private nextDraw: number;
  private isShown = false;

  constructor(
    private readonly label: string,
    private readonly stream: Pick<NodeJS.WriteStream, "isTTY" | "write"> = process.stderr,
    private readonly now: () => number = Date.now,
  ) {
    this.nextDraw = stream.isTTY && process.env.TERM !== "dumb" ? now() + QUIET_MS : Infinity;
  }

  update(done: number, total: number, stage: string): void {
    if (this.now() < this.nextDraw && !(this.isShown && done === total)) return;
    this.nextDraw = this.now() + REDRAW_MS;
    this.isShown = true;
    this.stream.write(`${CLEAR_LINE}${this.label}: ${stage} ${done} of ${total} files`);
  }

  clear(): void {
    if (this.isShown) this.stream.write(CLEAR_LINE);
  }
}
