import { randomUUID } from "node:crypto";
import { pino } from "pino";
import { Probot, ProbotOctokit } from "probot";
import { fetchAppSlug } from "../github/app.js";
import { failureOf } from "../github/failure.js";
import type { Requester } from "../github/requester.js";
import type { JobContext } from "../pull-request/run/context.js";
import type { Credentials } from "./environment.js";

const REQUEST_TIMEOUT_MS = 15_000;

interface OctokitOptions {
  baseUrl: string;
  auth: { request: Requester["request"] };
}

const ServerOctokit = ProbotOctokit.defaults((options: OctokitOptions) => ({
  ...options,
  // Probot's own `auth()` asks api.github.com for tokens, whatever the base URL.
  auth: { ...options.auth, request: options.auth.request.defaults({ baseUrl: options.baseUrl }) },
  // A job that is rate-limited goes back to the queue, and one that failed looks before it writes again. The plugins
  // would sleep in the worker, and resend writes blindly.
  throttle: { enabled: false },
  retry: { enabled: false },
}));

/**
 * The reviewer guards its own requests, which come with a signal. For the App's, Octokit has no timeout, so one hang
 * would hold up an installation's jobs, and it takes a cut answer for a whole one and would cache it as a token.
 */
const guardedFetch: typeof fetch = async (input, init) => {
  if (init?.signal) return fetch(input, init);
  const response = await fetch(input, { ...init, signal: AbortSignal.timeout(REQUEST_TIMEOUT_MS) });
  await response.clone().arrayBuffer();
  return response;
};

export type Access = "granted" | "removed" | "suspended";

/** Probot, with the App's credentials. */
export class GitHubApp {
  readonly probot: Probot;
  #identity: JobContext["identity"] | undefined;

  constructor(
    private readonly credentials: Credentials,
    apiUrl: string,
  ) {
    this.probot = new Probot({
      appId: credentials.appId,
      privateKey: credentials.privateKey,
      // Never Probot's default, which everyone knows.
      secret: credentials.webhookSecret ?? randomUUID(),
      baseUrl: apiUrl,
      Octokit: ServerOctokit,
      request: { fetch: guardedFetch },
      // It would log the bodies of requests, which hold source text.
      log: pino({ level: "silent" }),
    });
  }

  async identity(): Promise<JobContext["identity"]> {
    const { appId } = this.credentials;
    return (this.#identity ??= { appId, login: `${await fetchAppSlug(await this.probot.auth())}[bot]` });
  }

  /** Gets a token for the installation: with `refresh`, a new one even if the last should still be good. */
  async access(installationId: number, { refresh = false } = {}): Promise<Access> {
    try {
      await (await this.probot.auth()).auth({ type: "installation", installationId, refresh });
      return "granted";
    } catch (error) {
      const { status, message } = error as Error & { status?: number };
      if (status === 404) return "removed";
      if (status === 403 && /suspended/i.test(message)) return "suspended";
      throw failureOf("The request for a token", error);
    }
  }
}
