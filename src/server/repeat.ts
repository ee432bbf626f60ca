import { setTimeout as sleep } from "node:timers/promises";

/** Runs a step until the signal. The step gives the milliseconds to wait before the next, and never rejects. */
export async function repeat(signal: AbortSignal, step: () => Promise<number>): Promise<void> {
  while (!signal.aborted) await sleep(await step(), undefined, { signal }).catch(() => undefined);
}
