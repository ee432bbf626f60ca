import { writeSync } from "node:fs";
import { workerData } from "node:worker_threads";
import { OUT_OF_MEMORY } from "./protocol.js";

// A thread of the analysis process. V8's heap limit does not see the parser's native memory, and a busy main thread
// would not see its parent die.

const parent = process.ppid;

setInterval(() => {
  const isOverLimit = process.memoryUsage.rss() > (workerData as number);
  if (isOverLimit) writeSync(2, OUT_OF_MEMORY);
  if (isOverLimit || process.ppid !== parent) process.kill(process.pid, "SIGKILL");
}, 100);
