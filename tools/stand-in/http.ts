import type { z } from "zod";
import type { Actor, Permission } from "./accounts.js";
import type { Repository } from "./repository.js";
import type { StandIn } from "./stand-in.js";

export interface ApiRequest {
  github: StandIn;
  actor: Actor;
  url: URL;
  accept: string;
  body: unknown;
  /** A `{name}` of the route, decoded. */
  param(name: string): string;
  /** The one named by `{owner}` and `{repo}`. */
  repository(): Repository;
}

export interface Reply {
  status?: number;
  headers?: Record<string, string>;
  json?: unknown;
  bytes?: Uint8Array;
}

export interface Route {
  /** As in GitHub's reference, `GET /repos/{owner}/{repo}`. A `{+name}` may hold slashes. */
  pattern: string;
  /** `app` is the App's own JWT, `token` any installation's or user's token. */
  needs: "nothing" | "app" | "token" | Permission;
  handle(request: ApiRequest): Reply | Promise<Reply>;
}

export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
    readonly errors?: unknown[],
  ) {
    super(message);
  }
}

export function found<T>(value: T | undefined): T {
  if (value === undefined) throw new Refusal(404, "Not Found");
  return value;
}

export function validated<T>(schema: z.ZodType<T>, body: unknown): T {
  const result = schema.safeParse(body);
  if (result.success) return result.data;
  const errors = result.error.issues.map((issue) => `${issue.path.join(".")}: ${issue.message}`);
  throw new Refusal(422, "Invalid request.", errors);
}

export function matchRoute(pattern: string, method: string, path: string): Record<string, string> | undefined {
  const source = pattern.replace(/\{\+(\w+)\}/g, "(?<$1>.+)").replace(/\{(\w+)\}/g, "(?<$1>[^/]+)");
  const match = new RegExp(`^${source}$`).exec(`${method} ${path}`);
  return match ? { ...match.groups } : undefined;
}

export function pageSizeOf(url: URL): number {
  return Math.min(Number(url.searchParams.get("per_page")) || 30, 100);
}

export function nextLink(url: URL, key: string, value: number): Record<string, string> {
  const next = new URL(url);
  next.searchParams.set(key, String(value));
  return { link: `<${next.href}>; rel="next"` };
}

/** 30 items a page unless asked, 100 at most, with a `Link` to the next. */
export function paged<T>({ url }: ApiRequest, items: readonly T[], render: (page: T[]) => unknown = (p) => p): Reply {
  const size = pageSizeOf(url);
  const page = Number(url.searchParams.get("page")) || 1;
  return {
    json: render(items.slice((page - 1) * size, page * size)),
    headers: page * size < items.length ? nextLink(url, "page", page + 1) : {},
  };
}
