import { pullRequestEvent } from "../stand-in/events.js";
import type { PullRequest } from "../stand-in/pull-request.js";
import type { StandIn } from "../stand-in/stand-in.js";
import type { WebhookEvent } from "../stand-in/webhooks.js";

const INSTALLATIONS = 5;

/** A file with one undefined static member. */
const buggyFile = (name: string): string =>
  `struct ${name} {\n  static int count;\n};\nint next${name}() { return ++${name}::count; }\n`;

/** Pull requests in which each push adds one bug, so what must be found is known without the analyzer. */
export class Scenario {
  readonly #bugsOf = new Map<PullRequest, string[]>();
  readonly #announced = new Set<PullRequest>();
  #files = 0;

  constructor(github: StandIn, pulls: number) {
    const base = { "main.cpp": "int main() { return 0; }\n", ".github/staticwise.yml": "max-comments: 25\n" };
    const repositories = Array.from({ length: Math.min(INSTALLATIONS, pulls) }, (_, index) =>
      github.createRepository(`team${index}/engine`, base),
    );
    for (let index = 0; index < pulls; index++) {
      const repository = repositories[index % repositories.length];
      if (repository)
        this.#bugsOf.set(repository.openPull({ "notes.md": `${index}\n` }, { fork: index % 3 === 0 }), []);
    }
  }

  get pulls(): PullRequest[] {
    return [...this.#bugsOf.keys()];
  }

  bugsOf(pull: PullRequest): string[] {
    return this.#bugsOf.get(pull) ?? [];
  }

  /** Past the limit of comments a push adds a clean file. */
  push(pull: PullRequest): WebhookEvent {
    const name = `Counter${++this.#files}`;
    const isBuggy = this.bugsOf(pull).length < 25;
    pull.push({ [`${name}.cpp`]: isBuggy ? buggyFile(name) : `int clean${name}() { return 0; }\n` });
    if (isBuggy) this.bugsOf(pull).push(`${name}.cpp`);
    const action = this.#announced.has(pull) ? "synchronize" : "opened";
    this.#announced.add(pull);
    return pullRequestEvent(pull, action);
  }

  /** Everything that is not as it should be once all work is done. */
  problems(): string[] {
    return this.pulls.flatMap((pull) => {
      const problems: string[] = [];
      const open = pull.repository.checkRuns.filter(
        (run) => pull.heads.includes(run.head_sha) && run.status !== "completed",
      );
      if (open.length > 0) problems.push(`${open.length} check runs are still open`);
      const latest = pull.checkRuns.at(-1);
      if (latest?.conclusion !== "failure") problems.push(`the head's check is ${latest?.conclusion ?? "missing"}`);
      for (const bug of this.bugsOf(pull)) {
        const comments = pull.reviewComments.filter(({ path }) => path === bug).length;
        const annotations = latest?.annotations.filter(({ path }) => path === bug).length ?? 0;
        if (comments !== 1) problems.push(`${bug} has ${comments} comments`);
        if (annotations !== 1) problems.push(`${bug} has ${annotations} annotations`);
      }
      return problems.map((problem) => `${pull.repository.fullName}#${pull.number}: ${problem}`);
    });
  }
}
