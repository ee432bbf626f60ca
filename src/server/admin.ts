import { answer, type Handler, routeOf } from "./http.js";
import type { Metrics } from "./metrics.js";
import type { JobQueue } from "./queue/queue.js";

/** Readiness and metrics, for a port that only operators reach. */
export function adminHandler(queue: JobQueue, metrics: Metrics, stopping: AbortSignal): Handler {
  return async (request, response) => {
    const backlog = await queue.backlog().catch(() => undefined);
    switch (routeOf(request)) {
      case "GET /metrics":
        return answer(response, 200, await metrics.render(backlog), "text/plain; version=0.0.4");
      case "GET /ready":
        if (stopping.aborted) return answer(response, 503, "Stopping\n");
        return backlog ? answer(response, 200, "Ready\n") : answer(response, 503, "The queue's store is down\n");
      default:
        return answer(response, 404, "Not found\n");
    }
  };
}
