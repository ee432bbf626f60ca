import { pino } from "pino";
import { newStoredJob } from "../../src/server/queue/stored-job.js";

export const silentLog = pino({ level: "silent" });

export const sha = (digit) => String(digit).repeat(40);

const common = (id) => ({ version: 1, id, owner: "acme", repo: "engine" });

export const review = (id, { installation = 1, number = 1, head = sha(0) } = {}) =>
  newStoredJob(installation, { ...common(id), kind: "review", number, heads: [head] });

export const command = (id, { installation = 1, number = 1 } = {}) =>
  newStoredJob(installation, { ...common(id), kind: "command", number, commentId: 7, place: "diff" });

/** A promise that the test opens. */
export function gate() {
  let open;
  const opened = new Promise((resolve) => (open = resolve));
  return { open, opened };
}
