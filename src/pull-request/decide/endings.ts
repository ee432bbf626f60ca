import type { Config } from "../../config/config.js";
import type { CheckResult } from "../../core/check-result.js";
import { blocks, commitName, prose } from "./markdown-text.js";

// The ways in which a check run ends with no review.

export const DRAFT: CheckResult = {
  conclusion: "skipped",
  title: "Drafts are not reviewed",
  summary:
    "The review starts when this pull request is ready. " +
    "Comment `/staticwise review` to have one now, or set `drafts: true` in `.github/staticwise.yml`.",
};

export const CLOSED: CheckResult = {
  conclusion: "cancelled",
  title: "The pull request was closed",
  summary: "Nothing was posted. Reopening it starts a new review.",
};

export function superseded(head: string): CheckResult {
  return {
    conclusion: "cancelled",
    title: "Superseded",
    summary: `A later review, of ${commitName(head)}, takes the place of this one.`,
  };
}

export function pastLimit(reason: string, failOn: Config["fail-on"]): CheckResult {
  return {
    conclusion: failOn === "never" ? "neutral" : "failure",
    title: "Not reviewed: past a limit",
    summary: blocks(prose(reason), "No code was checked. `staticwise check --diff` has no such limit."),
  };
}

/** It fails, because a neutral check would let code through that nobody read. */
export function abandoned(reason: string): CheckResult {
  return {
    conclusion: "failure",
    title: "The review could not be finished",
    summary: blocks(prose(reason), "This says nothing about the code. Re-run the check to try again."),
  };
}
