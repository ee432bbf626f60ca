import { found, nextLink, pageSizeOf, type Route } from "../http.js";
import type { Delivery } from "../webhooks.js";

function summaryOf({ id, guid, event, redelivery, deliveredAt, status }: Delivery): object {
  return {
    id,
    guid,
    redelivery,
    delivered_at: deliveredAt.toISOString(),
    status: status === 0 ? "failed to connect to host" : status < 300 ? "OK" : `Invalid HTTP Response: ${status}`,
    status_code: status,
    event: event.name,
    action: event.payload.action ?? null,
  };
}

export const DELIVERY_ROUTES: Route[] = [
  {
    pattern: "GET /app/hook/deliveries",
    needs: "app",
    // Newest first, and paged by cursor.
    handle({ github, url }) {
      const cursor = Number(url.searchParams.get("cursor") ?? Infinity);
      const older = github.webhooks.deliveries.filter(({ id }) => id <= cursor).reverse();
      const size = pageSizeOf(url);
      const next = older[size];
      return { json: older.slice(0, size).map(summaryOf), headers: next ? nextLink(url, "cursor", next.id) : {} };
    },
  },
  {
    pattern: "POST /app/hook/deliveries/{delivery_id}/attempts",
    needs: "app",
    handle({ github: { webhooks }, param }) {
      void webhooks.redeliver(found(webhooks.deliveries.find(({ id }) => String(id) === param("delivery_id"))));
      return { status: 202, json: {} };
    },
  },
];
