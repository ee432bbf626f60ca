import { afterEach, beforeEach } from "@jest/globals";
import { StandIn } from "../../tools/stand-in/stand-in.js";

/** The running test's stand-in. */
export let github: StandIn;

export function useStandIn(check: () => void = () => undefined) {
  beforeEach(async () => {
    github = await StandIn.start();
  });
  afterEach(async () => {
    await github.close();
    check();
  });
}

export function requestsTo(route: RegExp) {
  return github.requests.filter((request) => route.test(request.route));
}
