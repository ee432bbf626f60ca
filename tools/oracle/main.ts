// Compares the model's calls and dynamic statics with clang's. compare.ts defines the measure.
import { homedir } from "node:os";
import { join } from "node:path";
import { Command } from "commander";
import { between } from "../harness/options.js";
import { describeResult, type OracleOptions, runOracle } from "./oracle.js";

const cache = join(process.env.XDG_CACHE_HOME ?? join(homedir(), ".cache"), "staticwise-oracle");
const command = new Command("npm run oracle --")
  .argument("<folder>", "holds compile_commands.json")
  .option("--source <folder>", "the repository (default: the one that CMake configured, or else the folder itself)")
  .option("--sample <count>", "compile only so many units, spread evenly", between(1, 100_000))
  .option("--examples <count>", "examples of each kind", between(0, 100_000), 3)
  .option("--cache <folder>", "keeps what clang made of each unit", cache)
  .parse();
const options = command.opts<OracleOptions & { examples: number }>();

try {
  const result = await runOracle(command.args[0] ?? ".", options);
  console.log(describeResult(result, options.examples));
  if (result.units.compiled === 0) process.exitCode = 1;
} catch (error) {
  command.error(error instanceof Error ? error.message : String(error), { exitCode: 2 });
}
