import { GitHubError, RetryAfterError } from "./api-errors.js";

type Headers = Record<string, string | undefined>;

/** What Octokit throws for REST and for GraphQL. */
interface OctokitFailure {
  message?: string;
  status?: number;
  headers?: Headers;
  errors?: { type?: string }[];
  response?: { headers?: Headers; data?: { errors?: { type?: string }[] } };
}

const DEFAULT_WAIT_MS = 60_000;
const LONGEST_MESSAGE = 300;
// GraphQL fails with status 200 and names the kind of failure instead.
const GRAPHQL_STATUS: Record<string, number> = { RATE_LIMITED: 429, FORBIDDEN: 403, NOT_FOUND: 404 };

function waitOf(headers: Headers): number {
  const seconds = Number(headers["retry-after"]);
  if (seconds >= 0) return seconds * 1000;
  const reset = Number(headers["x-ratelimit-reset"]) * 1000;
  // Every answer has a reset time, but it only applies when the quota is spent.
  if (headers["x-ratelimit-remaining"] !== "0" || Number.isNaN(reset)) return DEFAULT_WAIT_MS;
  return Math.max(reset - Date.now(), 0) + 1000;
}

function isRateLimit(status: number | undefined, message: string, headers: Headers): boolean {
  // Creating content too fast is answered as if it were invalid.
  if (status === 422) return /submitted too quickly|rate limit|abuse/i.test(message);
  const isMarked = "retry-after" in headers || headers["x-ratelimit-remaining"] === "0";
  return status === 429 || (status === 403 && (isMarked || /rate limit|abuse/i.test(message)));
}

export function failureOf(request: string, error: unknown): GitHubError | RetryAfterError {
  const { message = "", response, ...failure } = error as OctokitFailure;
  const headers = response?.headers ?? failure.headers ?? {};
  const [graphqlError] = failure.status === undefined ? (failure.errors ?? response?.data?.errors ?? []) : [];
  // Octokit calls a connection that failed a 500.
  const restStatus = response && failure.status;
  const status = graphqlError ? (GRAPHQL_STATUS[graphqlError.type ?? ""] ?? 422) : restStatus;
  if (isRateLimit(status, message, headers)) return new RetryAfterError(waitOf(headers));
  const cause = message.replace(/ - https:\S+$/, "").slice(0, LONGEST_MESSAGE);
  return new GitHubError(`${request} failed${status ? ` with ${status}` : ""}: ${cause}`, status);
}
