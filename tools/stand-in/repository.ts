import type { Installation } from "./accounts.js";
import { type ChangedFile, changedFiles } from "./diff.js";
import { type FileChanges, Git } from "./git.js";
import { PullRequest, type PullRequestOptions } from "./pull-request.js";
import type { CheckRun } from "./records.js";
import type { StandIn } from "./stand-in.js";

export type Role = "admin" | "maintain" | "write" | "triage" | "read";

export interface CommitOptions {
  /** The parent, when it is not the branch's tip: a new branch, or a force-push. */
  from?: string;
  message?: string;
}

export class Repository {
  readonly id: number;
  readonly git: Git;
  readonly installation: Installation;
  readonly defaultBranch = "main";
  readonly pulls: PullRequest[] = [];
  readonly checkRuns: CheckRun[] = [];
  /** Anyone else can read. */
  readonly collaborators = new Map<string, Role>([["maintainer", "write"]]);
  readonly #diffs = new Map<string, ChangedFile[]>();

  constructor(
    readonly github: StandIn,
    readonly owner: string,
    readonly name: string,
    folder: string,
  ) {
    this.id = github.nextId();
    this.git = new Git(folder);
    this.installation = github.accounts.install(owner);
  }

  get fullName(): string {
    return `${this.owner}/${this.name}`;
  }

  get htmlUrl(): string {
    return `${this.github.url}/${this.fullName}`;
  }

  tipOf(name: string): string {
    const sha = this.git.resolve(name);
    if (sha === undefined) throw new Error(`${this.fullName} has no commit ${name}`);
    return sha;
  }

  /** Returns the new commit's id. */
  commit(branch: string, changes: FileChanges, { from, message = "Change files" }: CommitOptions = {}): string {
    const parent = from === undefined ? this.git.resolve(branch) : this.tipOf(from);
    return this.git.commit(branch, parent === undefined ? [] : [parent], changes, message);
  }

  /** Commits the changes on a new branch off the base. No webhook goes out until the test sends one. */
  openPull(changes: FileChanges, options: PullRequestOptions = {}): PullRequest {
    const pull = new PullRequest(this, this.pulls.length + 1, options);
    pull.push(changes, { from: options.from ?? pull.base });
    this.pulls.push(pull);
    return pull;
  }

  pull(number: number | string): PullRequest | undefined {
    return this.pulls[Number(number) - 1];
  }

  /** Both are commit ids. */
  diff(base: string, head: string): ChangedFile[] {
    const key = `${base}..${head}`;
    const files = this.#diffs.get(key) ?? changedFiles(this.git, base, head, this.github.limits.patchBytes);
    this.#diffs.set(key, files);
    return files;
  }

  toJSON(): Record<string, unknown> {
    return {
      id: this.id,
      name: this.name,
      full_name: this.fullName,
      owner: this.github.accounts.user(this.owner),
      private: false,
      html_url: this.htmlUrl,
      default_branch: this.defaultBranch,
    };
  }
}
