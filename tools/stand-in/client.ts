import { Octokit } from "@octokit/rest";
import type { JobContext } from "../../src/pull-request/run/context.js";
import type { Repository } from "./repository.js";

const silent = (): void => undefined;

/** What a job needs to act as the App on a repository of the stand-in, with no server in between. */
export function asApp({ github, installation }: Repository): Pick<JobContext, "octokit" | "identity"> {
  const { accounts, apiUrl } = github;
  const auth = accounts.createInstallationToken(installation).token;
  const log = { debug: silent, info: silent, warn: silent, error: silent };
  return {
    octokit: new Octokit({ auth, baseUrl: apiUrl, log }),
    identity: { login: accounts.bot.login, appId: accounts.app.id },
  };
}
