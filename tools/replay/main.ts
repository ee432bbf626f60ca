import { Command } from "commander";
import { replay, type ReplayOptions } from "./replay.js";

const command = new Command("npm run replay --")
  .description("Reviews a repository's last commits as pull requests on a local stand-in for GitHub.")
  .argument("<folder>", "a git repository")
  .option("--commits <count>", "how many, along first parents", Number, 50)
  .option("--plant", "add a bug to changed source files, so that clean history also draws comments")
  .option("--config <yaml>", 'the config, such as "preset: all"', "")
  .parse();

const options = command.opts<ReplayOptions>();
if (!Number.isInteger(options.commits) || options.commits < 1) command.error("--commits takes a whole number from 1.");

const { figures, problems } = await replay({ ...options, folder: command.args[0] ?? "." });
console.table(figures);
for (const problem of problems) console.error(problem);
process.exitCode = problems.length === 0 ? 0 : 1;
