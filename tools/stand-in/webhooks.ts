import { createHmac, randomUUID } from "node:crypto";
import type { StandIn } from "./stand-in.js";

export interface WebhookEvent {
  name: string;
  payload: Record<string, unknown>;
}

export interface Delivery {
  id: number;
  /** The same for a redelivery. */
  guid: string;
  event: WebhookEvent;
  redelivery: boolean;
  deliveredAt: Date;
  /** 0 when no answer came. */
  status: number;
  milliseconds: number;
}

const ANSWER_DUE_MS = 10_000;

/** Signs and sends events. Like GitHub it tries once, and keeps a list from which a delivery can be sent again. */
export class Webhooks {
  /** Where the App listens. */
  url: string | undefined;
  readonly deliveries: Delivery[] = [];

  constructor(private readonly github: StandIn) {}

  deliver(event: WebhookEvent): Promise<Delivery> {
    return this.#send(event, randomUUID(), false);
  }

  redeliver({ event, guid }: Delivery): Promise<Delivery> {
    return this.#send(event, guid, true);
  }

  async #send(event: WebhookEvent, guid: string, redelivery: boolean): Promise<Delivery> {
    const body = JSON.stringify(event.payload);
    const signature = createHmac("sha256", this.github.accounts.app.webhookSecret).update(body).digest("hex");
    const headers = {
      "content-type": "application/json",
      "x-github-event": event.name,
      "x-github-delivery": guid,
      "x-hub-signature-256": `sha256=${signature}`,
    };
    const started = performance.now();
    const status = await this.#post(headers, body);
    const milliseconds = performance.now() - started;
    const delivery = {
      id: this.github.nextId(),
      guid,
      event,
      redelivery,
      deliveredAt: new Date(),
      status,
      milliseconds,
    };
    this.deliveries.push(delivery);
    return delivery;
  }

  async #post(headers: Record<string, string>, body: string): Promise<number> {
    if (this.url === undefined) return 0;
    try {
      const response = await fetch(this.url, {
        method: "POST",
        headers,
        body,
        signal: AbortSignal.timeout(ANSWER_DUE_MS),
      });
      await response.arrayBuffer();
      return response.status;
    } catch {
      return 0;
    }
  }
}
