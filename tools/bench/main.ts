import { appendFileSync, cpSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Command } from "commander";
import { kindOfPath } from "../../src/core/paths.js";
import { CLI } from "../harness/deployment.js";
import { between } from "../harness/options.js";
import { isInstalled, type Measurement, medians, timeCommand, timeNode } from "./measure.js";
import { multiply } from "./multiply.js";
import { timePushes } from "./push.js";
import { timeCommits } from "./commits.js";

const options = new Command("npm run bench --")
  .option("--peers <folder>", "a small project, to time against clang-tidy-19 and cppcheck")
  .option("--sources <regex>", "which of its source files the peers get", ".")
  .option("--flags <flags>", "the -I and -D flags that the peers need for it", "-I.")
  .option("--large <folder>", "a large project, to time against a bare parse")
  .option("--server", "also time reviews of the large one by the server")
  .option("--copies <count>", "also time this many renamed copies of the large one", between(2, 20))
  .option("--history <git folder>", "also time the last commits of the large one, one after another")
  .option("--runs <count>", "runs of each command, of which the median counts", between(1, 21), 3)
  .parse()
  .opts<{
    peers?: string;
    sources: string;
    flags: string;
    large?: string;
    server?: boolean;
    copies?: number;
    history?: string;
    runs: number;
  }>();

const BARE_PARSE = fileURLToPath(new URL("./bare-parse.js", import.meta.url));
const [PUSHES, COMMITS] = [9, 15];
/** What RocksDB must stay within. The times are multiples of a bare parse. */
const GUARD = { cold: 4, unchanged: 0.4, megabytes: 1200 };
const CHECK = ["check", ".", "--format", "json"];
const TIDY_CHECKS = "-*,cppcoreguidelines-interfaces-global-init,misc-definitions-in-headers";

const scratch = mkdtempSync(join(tmpdir(), "staticwise-bench-"));
const sourcesIn = (folder: string): string[] =>
  readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((path) => kindOfPath(path) === "source")
    .sort();

function check(folder: string, ...flags: string[]): Measurement {
  return timeNode([CLI, ...CHECK, ...flags], folder, { STATICWISE_DATA_DIR: scratch });
}

function print(label: string, measured: Omit<Measurement, "output">, comparison = ""): void {
  const { seconds, processorSeconds, peakMegabytes } = measured;
  const processor = processorSeconds === undefined ? "" : `${processorSeconds.toFixed(2)} s CPU`;
  const memory = peakMegabytes === undefined ? "" : `${peakMegabytes.toFixed(0)} MB`;
  console.log(
    `${label.padEnd(40)}${seconds.toFixed(2).padStart(8)} s${processor.padStart(15)}${memory.padStart(10)}   ${comparison}`,
  );
}

function printGuard(label: string, value: number, limit: number): void {
  const isMet = value <= limit;
  if (!isMet) process.exitCode = 1;
  console.log(
    `${`guard: ${label}`.padEnd(40)}${String(Number(value.toFixed(2))).padStart(8)}   ${isMet ? "within" : "OVER"} ${limit}`,
  );
}

function againstPeers(folder: string): void {
  const sources = sourcesIn(folder).filter((path) => new RegExp(options.sources).test(path));
  const flags = options.flags.split(" ");

  const peers = {
    "clang-tidy-19": ["--quiet", `--checks=${TIDY_CHECKS}`, ...sources, "--", ...flags],
    cppcheck: ["--quiet", "--enable=warning", ...flags, ...sources],
  };
  for (const [peer, args] of Object.entries(peers)) {
    if (!isInstalled(peer)) {
      console.log(`${peer} is not installed: skipped`);
      continue;
    }
    const [ours, theirs] = medians(
      options.runs,
      // Started as the peers are, with nothing loaded to watch its memory.
      () => timeCommand(process.execPath, [CLI, ...CHECK, "--no-cache", "--jobs", "1"], folder),
      () => timeCommand(peer, args, folder),
    );
    if (theirs.output.includes("clang-diagnostic-error"))
      throw new Error(`${peer} cannot compile the sources: see --flags`);
    print("staticwise, all files, cold, one job", ours);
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
  const [parse, cold] = medians(
    options.runs,
    () => timeNode([BARE_PARSE], folder),
    () => check(folder, "--no-cache", "--jobs", "1"),
  );
  const share = ({ seconds }: { seconds: number }): string => `${(seconds / parse.seconds).toFixed(2)} of the parse`;
  print("bare tree-sitter parse", parse);

  print("cold, one job", cold, share(cold));
  const parallel = check(folder);
  print(`cold, ${availableParallelism()} jobs, writing the cache`, parallel, share(parallel));
  const [unchanged] = medians(options.runs, () => check(folder, "--jobs", "1"));
  print("warm, nothing changed", unchanged, share(unchanged));
  const edited = join(folder, sourcesIn(folder)[0] ?? "");
  const [warm] = medians(options.runs, (run) => {
    appendFileSync(edited, `${readFileSync(edited, "latin1").endsWith("\n") ? "" : "\n"}int added${run};\n`);
    return check(folder, "--jobs", "1");
  });
  print("warm, one file changed", warm, share(warm));
  if ([parallel, unchanged, warm].some(({ output }) => output !== cold.output)) throw new Error("The runs disagree");

  printGuard("cold, times the parse", cold.seconds / parse.seconds, GUARD.cold);
  printGuard("cold, peak memory in MB", Math.round(cold.peakMegabytes ?? NaN), GUARD.megabytes);
  printGuard("unchanged, times the parse", unchanged.seconds / parse.seconds, GUARD.unchanged);

  const printMedian = (label: string, times: number[], peakMegabytes?: number): void => {
    const sorted = times.toSorted((left, right) => left - right);
    const middle = { seconds: sorted[Math.floor(sorted.length / 2)] ?? NaN, peakMegabytes };
    print(label, middle, `${share(middle)}, from ${sorted[0]?.toFixed(2)} to ${sorted.at(-1)?.toFixed(2)} s`);
  };
  if (options.server) {
    const { first, pushes, peakMegabytes } = await timePushes(original, PUSHES);
    print("server, first review", { seconds: first }, share({ seconds: first }));
    printMedian(`server, ${PUSHES} three-file pushes`, pushes, peakMegabytes);
  }
  if (options.history)
    printMedian(`analysis of the last ${COMMITS} commits`, await timeCommits(options.history, COMMITS, scratch));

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
