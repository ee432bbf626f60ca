import { availableParallelism } from "node:os";
import { type Command, InvalidArgumentError, Option } from "commander";
import type { Config } from "../../config/config.js";
import { PRESETS } from "../../config/presets.js";
import { parseStandard, type Standard, STANDARDS } from "../../core/standard.js";
import { type FormatName, FORMATS } from "../formats/formats.js";

interface ProjectOptions {
  config?: string;
  compileCommands?: string;
}

export interface TargetsOptions extends ProjectOptions {
  format: "text" | "json";
}

export interface CheckOptions extends ProjectOptions {
  format: FormatName;
  std?: Standard;
  preset?: Config["preset"];
  rule?: string[];
  diff?: string;
  fix?: boolean;
  unsafeFixes?: boolean;
  jobs: number;
  cache: boolean;
}

const DEFAULT_JOBS = Math.min(availableParallelism(), 8);

function standardArgument(value: string): Standard {
  const standard = parseStandard(value);
  if (!standard) throw new InvalidArgumentError(`Use one of ${STANDARDS.join(", ")}.`);
  return standard;
}

function countArgument(value: string): number {
  if (!/^[1-9]\d*$/.test(value)) throw new InvalidArgumentError("Use a whole number from 1.");
  return Number(value);
}

const formatOption = (formats: string[]): Option =>
  new Option("--format <format>", "how to print the result").choices(formats).default("text");
const configOption = (): Option => new Option("--config <file>", "use this file instead of .github/staticwise.yml");
const databaseOption = (): Option =>
  new Option("--compile-commands <file>", "take the build from this compile_commands.json");

export function withTargetsOptions(command: Command): Command {
  return command
    .argument("[path]", "a folder, or a file whose targets to show (default: this folder)")
    .addOption(formatOption(["text", "json"]))
    .addOption(configOption())
    .addOption(databaseOption());
}

export function withCheckOptions(command: Command): Command {
  return command
    .argument("[paths...]", "a folder, or the files and folders to report on (default: this folder)")
    .addOption(formatOption(Object.keys(FORMATS)))
    .option("--std <standard>", "such as c++17 (default: from the config or the build files)", standardArgument)
    .addOption(new Option("--preset <preset>", "the set of rules").choices(PRESETS))
    .option("--rule <id>", "run only this rule (repeatable)", (id: string, ids: string[] = []) => [...ids, id])
    .option("--diff <ref>", "report only what is new since the merge base with this git ref")
    .option("--fix", "apply the safe fixes, and report what remains")
    .option("--unsafe-fixes", "with --fix, also apply the fixes that need a look")
    .addOption(configOption())
    .addOption(databaseOption())
    .option("--jobs <count>", "threads that parse", countArgument, DEFAULT_JOBS)
    .option("--no-cache", "neither read nor write the cache")
    .addHelpText("after", "\nExit status: 0 no findings, 1 findings, 2 could not run.");
}
