import { Command } from "commander";
import { between } from "../harness/options.js";
import { faultRun, type FaultRunOptions } from "./run.js";

const options = new Command("npm run fault-run --")
  .description(
    "Runs the server on loopback under failing API calls and kill -9, and checks that nothing is lost or doubled.",
  )
  .option("--deliveries <count>", "webhooks to send", between(1, 5000), 500)
  .option("--pulls <count>", "pull requests to spread them over", between(1, 500), 50)
  .option("--workers <count>", "workers on Redis; 0 uses the embedded store", between(0, 8), 0)
  .option("--failures <share>", "the share of API calls that fail", between(0, 0.5), 0.1)
  .option("--kills <count>", "processes killed at random", between(0, 200), 15)
  .option("--pause-ms <ms>", "the mean pause between deliveries", between(0, 1000), 200)
  .option("--seed <number>", "for the choices; timing still varies", between(0, 2 ** 30), 1)
  .parse()
  .opts<FaultRunOptions>();

const { problems, figures } = await faultRun({ ...options, pulls: Math.min(options.pulls, options.deliveries) });
console.table({ ...options, ...figures, problems: problems.length });
for (const problem of problems) console.error(problem);
process.exitCode = problems.length === 0 ? 0 : 1;
