import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Accounts } from "./accounts.js";
import { dispatch } from "./dispatch.js";
import { Faults, type RecordedRequest } from "./faults.js";
import type { FileChanges } from "./git.js";
import { Quota } from "./quota.js";
import { Repository } from "./repository.js";
import { Webhooks } from "./webhooks.js";

/** GitHub on loopback, laid out like GitHub Enterprise Server and backed by real git repositories. */
export class StandIn {
  readonly accounts = new Accounts();
  readonly faults = new Faults();
  readonly quota = new Quota();
  readonly webhooks = new Webhooks(this);
  readonly repositories = new Map<string, Repository>();
  readonly requests: RecordedRequest[] = [];
  /** GitHub's own. A test may lower one to meet it with a small repository. */
  readonly limits = { treeEntries: 100_000, changedFiles: 3000, patchBytes: 500_000, commentsPerReview: 29 };

  readonly #folder = mkdtempSync(join(tmpdir(), "stand-in-"));
  // Reading the request fails when its sender is killed.
  readonly #server = createServer((request, response) => {
    dispatch(this, request, response).catch(() => response.destroy());
  });
  #lastId = 10_000;
  #port = 0;

  static async start(): Promise<StandIn> {
    const github = new StandIn();
    github.#server.keepAliveTimeout = 600_000;
    await once(github.#server.listen(0, "127.0.0.1"), "listening");
    github.#port = (github.#server.address() as AddressInfo).port;
    return github;
  }

  get url(): string {
    return `http://127.0.0.1:${this.#port}`;
  }

  /** Octokit's `baseUrl`. */
  get apiUrl(): string {
    return `${this.url}/api/v3`;
  }

  /** The variables that point the App at this server. */
  get environment(): Record<string, string> {
    const { id, privateKey, webhookSecret } = this.accounts.app;
    return {
      APP_ID: String(id),
      PRIVATE_KEY: privateKey,
      WEBHOOK_SECRET: webhookSecret,
      GHE_HOST: new URL(this.url).host,
      GHE_PROTOCOL: "http",
    };
  }

  /** The requests that the stand-in itself turned down. Asking for a file that is not there is no fault. */
  get refusals(): RecordedRequest[] {
    const isMissingFile = ({ status, route }: RecordedRequest): boolean =>
      status === 404 && route.includes("/contents/");
    return this.requests.filter((request) => request.status >= 400 && !request.injected && !isMissingFile(request));
  }

  nextId(): number {
    return ++this.#lastId;
  }

  /** Creates `owner/name` with these files on `main`, and installs the App for its owner. */
  createRepository(fullName: string, files: FileChanges = {}): Repository {
    const [owner = "", name = ""] = fullName.split("/");
    const repository = new Repository(this, owner, name, join(this.#folder, `${this.nextId()}.git`));
    repository.commit(repository.defaultBranch, files, { message: "Start" });
    this.repositories.set(fullName, repository);
    return repository;
  }

  async close(): Promise<void> {
    this.#server.close();
    this.#server.closeAllConnections();
    await once(this.#server, "close");
    rmSync(this.#folder, { recursive: true, force: true });
  }
}
