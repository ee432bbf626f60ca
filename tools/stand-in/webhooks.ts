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
}

const ANSWER_DUE_MS = 10_000;

/** Gives the answer's status, or 0 when none came. */
export async function postEvent(url: string, secret: string, event: WebhookEvent, guid: string): Promise<number> {
  const body = JSON.stringify(event.payload);
  const headers = {
    "content-type": "application/json",
    "x-github-event": event.name,
    "x-github-delivery": guid,
    "x-hub-signature-256": `sha256=${createHmac("sha256", secret).update(body).digest("hex")}`,
  };
  try {
    const response = await fetch(url, { method: "POST", headers, body, signal: AbortSignal.timeout(ANSWER_DUE_MS) });
    await response.arrayBuffer();
    return response.status;
  } catch {
    return 0;
  }
}

/** Sends events. Like GitHub it tries once, and keeps a list from which a delivery can be sent again. */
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
    const { url, github } = this;
    const status = url === undefined ? 0 : await postEvent(url, github.accounts.app.webhookSecret, event, guid);
    const delivery = { id: github.nextId(), guid, event, redelivery, deliveredAt: new Date(), status };
    this.deliveries.push(delivery);
    return delivery;
  }
}
