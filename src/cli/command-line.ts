import { Command } from "commander";
import { type CheckOptions, type TargetsOptions, withCheckOptions, withTargetsOptions } from "./check/options.js";
import type { SetupOptions } from "../server/setup.js";
import { PACKAGE } from "./package.js";

/** Each command is imported only when it runs, so that none waits for the libraries of another. */
export function createProgram(): Command {
  const program = new Command("staticwise").description(PACKAGE.description).version(PACKAGE.version).exitOverride();

  withCheckOptions(program.command("check"))
    .description("analyze a folder, or some files of a repository")
    .action(async (paths: string[], options: CheckOptions) => {
      await (await import("./commands/check.js")).check(paths, options);
    });

  withTargetsOptions(program.command("targets"))
    .description("show the build as it was understood, and what could not be read")
    .action(async (path: string | undefined, options: TargetsOptions) =>
      (await import("./commands/list-targets.js")).listTargets(path, options),
    );

  program
    .command("review")
    .description("review one pull request with GITHUB_TOKEN")
    .argument("<pull-request>", "as OWNER/REPO#N")
    .option("--dry-run", "print the review, and post nothing")
    .action(async (name: string, options: { dryRun?: boolean }) =>
      (await import("./commands/review.js")).review(name, options),
    );

  program
    .command("rules")
    .description("list the rules")
    .action(async () => (await import("./commands/rules.js")).rules());

  program
    .command("explain")
    .description("print a rule's page")
    .argument("<id>", "a rule, such as init-order")
    .action(async (id: string) => (await import("./commands/explain.js")).explain(id));

  program
    .command("serve")
    .description("run the GitHub App: receive webhooks and review pull requests")
    .action(async () => (await import("../server/serve.js")).serve());

  program
    .command("worker")
    .description("take reviews from the Redis in REDIS_URL")
    .action(async () => (await import("../server/worker.js")).work());

  program
    .command("setup")
    .description("register the GitHub App and write its credentials to .env")
    .option("--url <address>", "where GitHub will reach `staticwise serve` (default: ask)")
    .option("--org <name>", "the organization that will own the App (default: your account)")
    .action(async (options: SetupOptions) => (await import("../server/setup.js")).setup(options));

  return program;
}
