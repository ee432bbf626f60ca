import { Command } from "commander";
import { between } from "../harness/options.js";
import { replay, type ReplayOptions } from "./replay.js";

const command = new Command("npm run replay --")
  .description("Reviews a repository's last commits as pull requests on a local stand-in for GitHub.")
  .argument("<folder>", "a git repository")
  .option("--commits <count>", "how many, along first parents", between(1, 1000), 50)
  .option("--plant", "add a bug to changed source files, so that clean history also draws comments")
  .option("--config <yaml>", 'the config, such as "preset: all"', "")
  .parse();

const { figures, problems } = await replay({ ...command.opts<ReplayOptions>(), folder: command.args[0] ?? "." });
console.table(figures);
for (const problem of problems) console.error(problem);
process.exitCode = problems.length === 0 ? 0 : 1;
