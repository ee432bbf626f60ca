/** V8's settings that suit an analysis. */

/** Most unpacked bodies are dropped at once. From the few that are kept, V8 would conclude that all will live long. */
export const NO_PRETENURING = "--no-allocation-site-pretenuring";

/** That of Node 20. Others lack some of these flags, and would say so on every run. */
const MEASURED_V8 = "11.3.";

/** Less source than this is done before a larger heap, or much work in the background, pays for itself. */
const SHORT_RUN_BYTES = 4 * 2 ** 20;

const SHORT_RUN = [
  // Optimizing on one core slows the other, so its costliest steps are left out.
  "--no-turbo-inlining",
  "--no-turbo-loop-peeling",
  "--no-turbo-escape",
  "--no-turbo-load-elimination",
  // Fresh memory is slow to touch, and a young generation that grew would be touched just once or twice.
  "--semi-space-growth-factor=1",
  "--no-parallel-scavenge",
  "--no-incremental-marking",
];

/**
 * For a process that is already running, so none may be a flag that V8 counts on staying as it is. Changing
 * `--max-inlined-bytecode-size` or `--single-threaded-gc` aborts the process.
 */
export function flagsForOneRun(sourceBytes: number, v8Version = process.versions.v8): string[] {
  if (!v8Version.startsWith(MEASURED_V8)) return [NO_PRETENURING];
  const bySize = sourceBytes < SHORT_RUN_BYTES ? SHORT_RUN : ["--max-inlined-bytecode-size-cumulative=200"];
  return [NO_PRETENURING, "--interrupt-budget=200000", ...bySize];
}
