import { Deployment } from "../../../tools/harness/deployment.js";
import { until } from "../../../tools/harness/until.js";
import { pullRequestEvent } from "../../../tools/stand-in/events.js";

export const BASE = {
  "paths.h": "#include <string>\nstd::string home();\n",
  "paths.cpp":
    '#include "paths.h"\nstatic std::string root = "/srv/confidential";\nstd::string home() { return root; }\n',
  "main.cpp": "int main() { return 0; }\n",
};
export const BUG = { "cache.cpp": '#include "paths.h"\nstd::string cacheDir = home() + "/cache";\n' };
export const CLEAN = { "add.cpp": "int add(int a, int b) { return a + b; }\n" };

export const CREATE_REVIEW = "POST /repos/{owner}/{repo}/pulls/{pull_number}/reviews";
export const UPDATE_CHECK = "PATCH /repos/{owner}/{repo}/check-runs/{check_run_id}";
export const GET_TREE = "GET /repos/{owner}/{repo}/git/trees/{tree_sha}";

/** A test's body, given a running deployment and a repository in it. */
export function deployed({ workers = 0, ...variables }, scenario) {
  const options = { workers, variables: { STATICWISE_RETRY_SECONDS: "0.01", STATICWISE_THREADS: "1", ...variables } };
  return () =>
    Deployment.run(options, (deployment) => {
      const { github } = deployment;
      const repository = github.createRepository("acme/engine", BASE);
      const open = (pull) => github.webhooks.deliver(pullRequestEvent(pull, "opened"));
      return scenario({ deployment, github, repository, open });
    });
}

/** Holds the next request for a route until `release`. */
export function holdNext(github, route) {
  let release, isHeld;
  const released = new Promise((resolve) => (release = () => resolve(undefined)));
  github.faults.add((request) => (request.route === route && !isHeld ? ((isHeld = true), released) : undefined));
  return { release, reached: () => until(route, () => isHeld) };
}
