/** V8's settings that suit an analysis. */

/** Most unpacked bodies are dropped at once. From the few that are kept, V8 would conclude that all will live long. */
export const NO_PRETENURING = "--no-allocation-site-pretenuring";

/** Fewer files than this are done before much optimizing pays for itself. With V8's defaults they take a third longer. */
const MANY_FILES = 400;

/**
 * For a process that is already running, so none may be a flag that a compilation in the background reads twice.
 * `--max-inlined-bytecode-size` is one: changing it then aborts the process.
 */
export function flagsForOneRun(files: number): string[] {
  const inlining = files < MANY_FILES ? "--no-turbo-inlining" : "--max-inlined-bytecode-size-cumulative=200";
  return [NO_PRETENURING, "--interrupt-budget=200000", inlining];
}
