import type { Octokit } from "@octokit/rest";

/** The part of an Octokit that we use. Probot's and that of @octokit/rest both have it. */
export type Requester = Pick<Octokit, "request" | "graphql">;
