/** A rate limit. Nothing is wrong with the job: run it again after the delay. */
export class RetryAfterError extends Error {
  override readonly name = "RetryAfterError";

  constructor(readonly delayMs: number) {
    super(`GitHub's rate limit was reached. It asks to wait ${Math.ceil(delayMs / 1000)} s.`);
  }
}

/** A failed request. Octokit's own error holds the request's body, which is source text and must stay out of logs. */
export class GitHubError extends Error {
  override readonly name = "GitHubError";

  /** `status` is absent when no whole answer came. */
  constructor(
    message: string,
    readonly status?: number,
  ) {
    super(message);
  }

  /** The same request may work later, and a write may have taken effect. */
  get isTransient(): boolean {
    return this.status === undefined || this.status >= 500;
  }
}

/** The repository is past one of our limits. The message says which, for the check run. */
export class LimitError extends Error {
  override readonly name = "LimitError";
}

export function hasStatus(error: unknown, ...statuses: number[]): error is GitHubError {
  return error instanceof GitHubError && error.status !== undefined && statuses.includes(error.status);
}

/** Gives undefined where GitHub answers with one of these statuses. */
export async function unless<T>(statuses: number[], request: Promise<T>): Promise<T | undefined> {
  try {
    return await request;
  } catch (error) {
    if (hasStatus(error, ...statuses)) return undefined;
    throw error;
  }
}

export function mebibytes(bytes: number): string {
  return `${(bytes / 2 ** 20).toLocaleString("en-US", { maximumSignificantDigits: 4 })} MiB`;
}
