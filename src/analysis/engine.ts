/** Most unpacked bodies are dropped at once. From the few that are kept, V8 would conclude that all will live long. */
const NO_PRETENURING = "--no-allocation-site-pretenuring";

/** The model has many small functions, and with less inlining V8 spends far less time on compiling them. */
const LESS_INLINING = "--max-inlined-bytecode-size-cumulative=200";

/** V8's settings for an analysis. The second is only for Node 20, where it was measured. */
export function engineFlags(v8Version = process.versions.v8): string[] {
  return v8Version.startsWith("11.3.") ? [NO_PRETENURING, LESS_INLINING] : [NO_PRETENURING];
}
