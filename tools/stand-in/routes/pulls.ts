import { type ApiRequest, found, paged, type Route } from "../http.js";
import type { PullRequest } from "../pull-request.js";

export function pullOf({ repository, param }: ApiRequest, name = "pull_number"): PullRequest {
  return found(repository().pull(param(name)));
}

export const PULL_ROUTES: Route[] = [
  {
    pattern: "GET /repos/{owner}/{repo}/pulls",
    needs: "pull_requests:read",
    handle(request) {
      const state = request.url.searchParams.get("state") ?? "open";
      const pulls = request.repository().pulls.filter((pull) => state === "all" || pull.state === state);
      return paged(request, pulls.reverse());
    },
  },
  {
    pattern: "GET /repos/{owner}/{repo}/pulls/{pull_number}",
    needs: "pull_requests:read",
    handle: (request) => ({ json: pullOf(request) }),
  },
  {
    pattern: "GET /repos/{owner}/{repo}/pulls/{pull_number}/files",
    needs: "pull_requests:read",
    handle(request) {
      const pull = pullOf(request);
      return paged(request, pull.filesAt(pull.head).slice(0, request.github.limits.changedFiles));
    },
  },
];
