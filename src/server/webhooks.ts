import type { IncomingMessage, ServerResponse } from "node:http";
import type { Logger } from "pino";
import type { Probot } from "probot";
import { answer, type Handler, routeOf } from "./http.js";
import type { Metrics } from "./metrics.js";

export const WEBHOOK_PATH = "/api/github/webhooks";
/** GitHub sends no more. */
export const MAX_BODY_BYTES = 25 * 2 ** 20;

/** Undefined when it is too long. The rest is then read and dropped, so that the sender gets to see the answer. */
function readBody(request: IncomingMessage): Promise<string | undefined> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let bytes = 0;
    request.on("data", (chunk: Buffer) => {
      bytes += chunk.length;
      if (Math.max(bytes, Number(request.headers["content-length"] ?? 0)) <= MAX_BODY_BYTES)
        return void chunks.push(chunk);
      chunks.length = 0;
      resolve(undefined);
    });
    request.on("end", () => resolve(Buffer.concat(chunks).toString())).on("error", reject);
  });
}

/** The public routes. Probot checks the signature and runs the event's handler, once the body is known to be bounded. */
export async function webhookHandler(probot: Probot, metrics: Metrics, log: Logger): Promise<Handler> {
  const failureLog = Object.assign(log.child({}, { level: "silent" }), {
    error: ({ errors: [err] }: { errors: (Error & { event?: { id: string } })[] }) =>
      log.error({ delivery: err?.event?.id, err }, "Refused a webhook"),
  });
  const receive = await probot.getNodeMiddleware({ path: WEBHOOK_PATH, log: failureLog });

  async function deliver(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const endTimer = metrics.webhookSeconds.startTimer();
    const body = await readBody(request);
    if (body === undefined) answer(response, 413, `A webhook's body may be at most ${MAX_BODY_BYTES} bytes.\n`);
    else await receive(Object.assign(request, { body }), response);
    const { "x-github-delivery": delivery, "x-github-event": event } = request.headers;
    const status = response.statusCode;
    log.info({ delivery, event, status, ms: Math.round(endTimer({ status }) * 1000) }, "Answered a webhook");
  }

  return (request, response) => {
    const route = routeOf(request);
    if (route === `POST ${WEBHOOK_PATH}`) return deliver(request, response);
    return route === "GET /ping" ? answer(response, 200, "PONG") : answer(response, 404, "Not found\n");
  };
}
