import { randomUUID } from "node:crypto";
import { postEvent, type WebhookEvent } from "../stand-in/webhooks.js";

// A process of its own, because the stand-in blocks its thread while git runs, and that is not the server's time.

export interface Load {
  url: string;
  secret: string;
  event: WebhookEvent;
  rate: number;
}

export interface Probe {
  status: number;
  milliseconds: number;
}

const probes: Promise<Probe>[] = [];

async function probe({ url, secret, event }: Load): Promise<Probe> {
  const started = performance.now();
  const status = await postEvent(url, secret, event, randomUUID());
  return { status, milliseconds: performance.now() - started };
}

// The first message starts the load and the second ends it. A slow answer does not delay the next webhook.
process.once("message", (load: Load) => {
  // This loads Node's HTTP client, which takes longer than any answer.
  void fetch(new URL("/ping", load.url)).then(() => {
    const timer = setInterval(() => probes.push(probe(load)), 1000 / load.rate);
    process.once("message", () => {
      clearInterval(timer);
      void Promise.all(probes).then((results) => process.send?.(results));
    });
    process.send?.("started");
  });
});
process.on("disconnect", () => process.exit());
