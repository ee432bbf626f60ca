import type { Installation } from "./accounts.js";
import type { PullRequest } from "./pull-request.js";
import type { CheckRun, IssueComment, ReviewComment } from "./records.js";
import type { Repository } from "./repository.js";
import type { WebhookEvent } from "./webhooks.js";

function repositoryEvent(name: string, repository: Repository, sender: string, fields: object): WebhookEvent {
  const installation = { id: repository.installation.id };
  const user = repository.github.accounts.user(sender);
  return { name, payload: { ...fields, repository: repository.toJSON(), installation, sender: user } };
}

/** A fork's pull requests are left out, as on GitHub. */
function pullsAt(repository: Repository, sha: string): object[] {
  return repository.pulls.filter((pull) => pull.head === sha && !pull.fork).map((pull) => pull.toJSON());
}

export function pullRequestEvent(pull: PullRequest, action: string, fields: object = {}): WebhookEvent {
  const payload = { action, number: pull.number, pull_request: pull.toJSON(), ...fields };
  return repositoryEvent("pull_request", pull.repository, pull.author, payload);
}

export function issueCommentEvent(pull: PullRequest, comment: IssueComment): WebhookEvent {
  const issue = { number: pull.number, state: pull.state, pull_request: {} };
  return repositoryEvent("issue_comment", pull.repository, comment.user.login, { action: "created", issue, comment });
}

export function reviewCommentEvent(pull: PullRequest, comment: ReviewComment): WebhookEvent {
  const payload = { action: "created", pull_request: pull.toJSON(), comment };
  return repositoryEvent("pull_request_review_comment", pull.repository, comment.user.login, payload);
}

export function checkRunRerequestedEvent(repository: Repository, run: CheckRun): WebhookEvent {
  const check_run = { ...run, annotations: undefined, pull_requests: pullsAt(repository, run.head_sha) };
  return repositoryEvent("check_run", repository, "maintainer", { action: "rerequested", check_run });
}

export function checkSuiteRerequestedEvent(repository: Repository, sha: string): WebhookEvent {
  const check_suite = { head_sha: sha, pull_requests: pullsAt(repository, sha) };
  return repositoryEvent("check_suite", repository, "maintainer", { action: "rerequested", check_suite });
}

export function mergeGroupEvent(repository: Repository, base: string, head: string): WebhookEvent {
  const merge_group = {
    base_sha: base,
    base_ref: `refs/heads/${repository.defaultBranch}`,
    head_sha: head,
    head_ref: `refs/heads/gh-readonly-queue/${repository.defaultBranch}/pr-1-${base}`,
  };
  return repositoryEvent("merge_group", repository, "maintainer", { action: "checks_requested", merge_group });
}

export function installationDeletedEvent({ id, owner }: Installation): WebhookEvent {
  return { name: "installation", payload: { action: "deleted", installation: { id, account: { login: owner } } } };
}
