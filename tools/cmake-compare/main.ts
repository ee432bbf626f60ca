// Compares our targets with those of CMake's File API. pairs.ts defines the measure.
import { Command, InvalidArgumentError } from "commander";
import { compareFolder } from "./compare-folder.js";
import { describeComparison } from "./describe.js";
import { meetsAims } from "./pairs.js";

type BuildOptions = Record<string, string>;

function withOption(text: string, earlier: BuildOptions = {}): BuildOptions {
  const [, name, value = ""] = /^([^:=]+)(?::\w+)?=(.*)$/s.exec(text) ?? [];
  if (name === undefined) throw new InvalidArgumentError("It must be NAME=value.");
  return { ...earlier, [name]: value };
}

const command = new Command("npm run cmake-compare --")
  .argument("<folders...>", "build folders that CMake has configured")
  .option("-D, --define <NAME=value>", "an option that they were configured with", withOption)
  .option("--configure", "run CMake again where it has left no reply, which runs the project's build files")
  .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : 2))
  .parse();
const { define, configure } = command.opts<{ define?: BuildOptions; configure?: boolean }>();

let status = 0;
for (const folder of command.args) {
  try {
    const comparison = compareFolder(folder, { buildOptions: define, configure });
    console.log(describeComparison(comparison));
    if (!meetsAims(comparison.pairs)) status = Math.max(status, 1);
  } catch (error) {
    console.error(error instanceof Error ? error.message : String(error));
    status = 2;
  }
}
process.exitCode = status;
