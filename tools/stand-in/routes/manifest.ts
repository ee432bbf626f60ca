import { randomUUID } from "node:crypto";
import { z } from "zod";
import { type ApiRequest, Refusal, type Reply, type Route, validated } from "../http.js";

const manifestSchema = z.strictObject({
  name: z.string().max(34).optional(),
  description: z.string().optional(),
  url: z.url(),
  hook_attributes: z.strictObject({ url: z.url(), active: z.boolean().optional() }),
  redirect_url: z.url(),
  public: z.boolean().optional(),
  default_permissions: z.record(z.string(), z.enum(["read", "write"])),
  default_events: z.array(z.string()),
});

/** GitHub refuses a manifest that subscribes to an event without the permission behind it. */
const PERMISSION_FOR_EVENT: Record<string, string> = {
  check_run: "checks",
  check_suite: "checks",
  issue_comment: "issues",
  merge_group: "merge_queues",
  pull_request: "pull_requests",
  pull_request_review_comment: "pull_requests",
};

const unusedCodes = new Set<string>();

/** The page on which the user confirms. Here that happens at once. */
function register({ github, body, url }: ApiRequest): Reply {
  const manifest = validated(manifestSchema, JSON.parse(new URLSearchParams(String(body)).get("manifest") ?? "null"));
  const denied = manifest.default_events.filter(
    (event) => !manifest.default_permissions[PERMISSION_FOR_EVENT[event] ?? ""],
  );
  if (denied.length > 0) throw new Refusal(422, "Default events are not supported by permissions", denied);
  github.webhooks.url = manifest.hook_attributes.url;
  const code = randomUUID();
  unusedCodes.add(code);
  const query = new URLSearchParams({ code, state: url.searchParams.get("state") ?? "" });
  return { status: 302, headers: { location: `${manifest.redirect_url}?${query}` } };
}

export const MANIFEST_ROUTES: Route[] = [
  { pattern: "POST /settings/apps/new", needs: "nothing", handle: register },
  { pattern: "POST /organizations/{org}/settings/apps/new", needs: "nothing", handle: register },
  {
    pattern: "POST /app-manifests/{code}/conversions",
    needs: "nothing",
    handle({ github, param }) {
      if (!unusedCodes.delete(param("code"))) throw new Refusal(404, "Not Found");
      const { id, slug, privateKey: pem, webhookSecret: webhook_secret } = github.accounts.app;
      return { status: 201, json: { id, slug, pem, webhook_secret, html_url: `${github.url}/apps/${slug}` } };
    },
  },
];
