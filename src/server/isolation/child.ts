import { Worker } from "node:worker_threads";
import { Analyzer } from "../../analysis/analyzer.js";
import type { OpenedBlobs } from "../../snapshot/snapshot.js";
import type { AnalyzeMessage, FromChild, ToChild } from "./protocol.js";

// The entry point of an analysis process. Its one argument is its limit of memory, in bytes.

/** The analyzer catches up once no merge base has followed for this long. */
const IDLE_MS = 100;

const awaitedBlobs = new Map<number, (blobs: OpenedBlobs) => void>();
let calls = 0;
let warm: { cacheDir: string; analyzer: Analyzer } | undefined;
let rest: NodeJS.Timeout | undefined;

const send = (message: FromChild): void => void process.send?.(message);

function open(paths: readonly string[]): Promise<OpenedBlobs> {
  return new Promise((resolve) => {
    awaitedBlobs.set(++calls, resolve);
    send({ type: "open", call: calls, paths });
  });
}

async function analyze({ threads, cacheDir, settings, lineages, paths, skipped }: AnalyzeMessage): Promise<void> {
  clearTimeout(rest);
  try {
    // Each installation has a cache of its own, so that nothing passes between them and each can be deleted.
    if (warm?.cacheDir !== cacheDir) {
      await warm?.analyzer.close();
      warm = { cacheDir, analyzer: new Analyzer({ jobs: threads, cacheDir }) };
    }
    send({ type: "report", report: await warm.analyzer.analyze({ lineages, paths, skipped, open }, settings) });
    rest = setTimeout(() => warm?.analyzer.catchUp(), IDLE_MS);
  } catch (error) {
    const { message, stack } = error instanceof Error ? error : new Error(String(error));
    send({ type: "failed", message, stack });
  }
}

process.on("message", (message: ToChild) => {
  if (message.type === "analyze") return void analyze(message);
  awaitedBlobs.get(message.call)?.(message.blobs);
  awaitedBlobs.delete(message.call);
});
process.on("disconnect", () => process.exit());
// A terminal or a service manager signals the whole group, while the parent still wants to finish its reviews.
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => undefined);

new Worker(new URL("./watchdog.js", import.meta.url), { workerData: Number(process.argv[2]) }).unref();
