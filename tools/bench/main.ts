import { appendFileSync, cpSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Command } from "commander";
import { kindOfPath } from "../../src/core/paths.js";
import { CLI } from "../harness/deployment.js";
import { between } from "../harness/options.js";
import { isInstalled, type Measurement, median, timeCommand, timeNode } from "./measure.js";
import { multiply } from "./multiply.js";
import { timePushes } from "./push.js";

const options = new Command("npm run bench --")
  .option("--peers <folder>", "a small project, to time against clang-tidy-19 and cppcheck")
  .option("--sources <regex>", "which of its source files the peers get", ".")
  .option("--flags <flags>", "the -I and -D flags that the peers need for it", "-I.")
  .option("--large <folder>", "a large project, to time against a bare parse")
  .option("--copies <count>", "also time this many renamed copies of the large one", between(2, 20))
  .option("--runs <count>", "runs of each command, of which the median counts", between(1, 21), 3)
  .parse()
  .opts<{ peers?: string; sources: string; flags: string; large?: string; copies?: number; runs: number }>();

const BARE_PARSE = fileURLToPath(new URL("./bare-parse.js", import.meta.url));
const TIDY_CHECKS = "-*,cppcoreguidelines-interfaces-global-init,misc-definitions-in-headers";

const scratch = mkdtempSync(join(tmpdir(), "staticwise-bench-"));
const sourcesIn = (folder: string): string[] =>
  readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((path) => kindOfPath(path) === "source")
    .sort();

function check(folder: string, ...flags: string[]): Measurement {
  return timeNode([CLI, "check", ".", "--format", "json", ...flags], folder, { STATICWISE_DATA_DIR: scratch });
}

function print(label: string, { seconds, peakMegabytes }: Omit<Measurement, "output">, comparison = ""): void {
  const memory = peakMegabytes === undefined ? "" : `${peakMegabytes.toFixed(0)} MB`;
  console.log(`${label.padEnd(40)}${seconds.toFixed(2).padStart(8)} s${memory.padStart(10)}   ${comparison}`);
}

function againstPeers(folder: string): void {
  const sources = sourcesIn(folder).filter((path) => new RegExp(options.sources).test(path));
  const flags = options.flags.split(" ");
  const ours = median(options.runs, () => check(folder, "--no-cache", "--jobs", "1"));
  print("staticwise, all files, cold, one job", ours);
  const peers = {
    "clang-tidy-19": ["--quiet", `--checks=${TIDY_CHECKS}`, ...sources, "--", ...flags],
    cppcheck: ["--quiet", "--enable=warning", ...flags, ...sources],
  };
  for (const [peer, args] of Object.entries(peers)) {
    const theirs = isInstalled(peer) && median(options.runs, () => timeCommand(peer, args, folder));
    if (!theirs) console.log(`${peer} is not installed: skipped`);
    else if (theirs.output.includes("clang-diagnostic-error"))
      throw new Error(`${peer} cannot compile the sources: see --flags`);
    else
      print(
        `${peer}, ${sources.length} sources`,
        theirs,
        `we are ${(theirs.seconds / ours.seconds).toFixed(1)} times as fast`,
      );
  }
}

async function againstParse(original: string): Promise<void> {
  const folder = join(scratch, "large");
  cpSync(original, folder, { recursive: true });
  const parse = median(options.runs, () => timeNode([BARE_PARSE], folder));
  const share = ({ seconds }: { seconds: number }): string => `${(seconds / parse.seconds).toFixed(2)} of the parse`;
  print("bare tree-sitter parse", parse);
  const cold = median(options.runs, () => check(folder, "--no-cache", "--jobs", "1"));
  print("cold, one job", cold, share(cold));
  const parallel = check(folder);
  print(`cold, ${availableParallelism()} jobs, writing the cache`, parallel, share(parallel));
  const unchanged = median(options.runs, () => check(folder, "--jobs", "1"));
  print("warm, nothing changed", unchanged, share(unchanged));
  const edited = join(folder, sourcesIn(folder)[0] ?? "");
  const warm = median(options.runs, (run) => {
    appendFileSync(edited, `${readFileSync(edited, "latin1").endsWith("\n") ? "" : "\n"}// ${run}\n`);
    return check(folder, "--jobs", "1");
  });
  print("warm, one file changed", warm, share(warm));
  if ([parallel, unchanged, warm].some(({ output }) => output !== cold.output)) throw new Error("The runs disagree");

  const [first = NaN, ...pushes] = await timePushes(original, options.runs);
  const push = { seconds: pushes.sort((left, right) => left - right)[Math.floor(pushes.length / 2)] ?? NaN };
  print("server, first review", { seconds: first }, share({ seconds: first }));
  print("server, three-file push", push, share(push));

  if (!options.copies) return;
  await multiply(original, join(scratch, "copies"), options.copies);
  const many = check(join(scratch, "copies"), "--no-cache", "--jobs", "1");
  const memory = (many.peakMegabytes ?? NaN) / (cold.peakMegabytes ?? NaN);
  print(
    `${options.copies} copies, cold, one job`,
    many,
    `${(many.seconds / cold.seconds).toFixed(1)} times the time, ${memory.toFixed(1)} times the memory`,
  );
}

try {
  if (!options.peers && !options.large) throw new Error("Give --peers or --large, or both");
  console.log(`${cpus()[0]?.model}, ${availableParallelism()} cores, Node ${process.version}`);
  if (options.peers) againstPeers(options.peers);
  if (options.large) await againstParse(options.large);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
