import { spawnSync } from "node:child_process";

export interface Measurement {
  seconds: number;
  /** Of a Node program only. */
  peakMegabytes?: number;
  /** Of all its threads. Other work on the machine changes this far less than `seconds`. */
  processorSeconds?: number;
  output: string;
}

const USAGE = /^usage (.*)$/m;
const REPORT_USAGE = `data:text/javascript,process.on("exit",()=>console.error("\\nusage",JSON.stringify(process.resourceUsage())))`;

/** Times one run. Exit code 1 means findings, from us and from our peers. */
export function timeCommand(command: string, args: string[], cwd: string, env: NodeJS.ProcessEnv = {}): Measurement {
  const started = performance.now();
  const run = spawnSync(command, args, { cwd, env: { ...process.env, ...env }, encoding: "utf8", maxBuffer: 2 ** 30 });
  const seconds = (performance.now() - started) / 1000;
  if (run.error || (run.status !== 0 && run.status !== 1))
    throw new Error(`${command} failed: ${run.error?.message ?? run.stderr}`);
  const reported = USAGE.exec(run.stderr)?.[1];
  if (!reported) return { seconds, output: run.stdout };
  const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse(reported) as NodeJS.ResourceUsage;
  return {
    seconds,
    peakMegabytes: maxRSS / 1024,
    processorSeconds: (userCPUTime + systemCPUTime) / 1e6,
    output: run.stdout,
  };
}

export function timeNode(args: string[], cwd: string, env?: NodeJS.ProcessEnv): Measurement {
  return timeCommand(process.execPath, ["--import", REPORT_USAGE, ...args], cwd, env);
}

export function isInstalled(command: string): boolean {
  return spawnSync(command, ["--version"]).status === 0;
}

/** For each measure, the run with the median time. They take turns, so that a busy moment slows them all alike. */
export function medians<const Measures extends ((run: number) => Measurement)[]>(
  runs: number,
  ...measures: Measures
): { [Index in keyof Measures]: Measurement } {
  const rounds = Array.from({ length: runs }, (_, run) => measures.map((measure) => measure(run)));
  return measures.map((_, index) => {
    const own = rounds.flatMap((round) => round[index] ?? []).sort((left, right) => left.seconds - right.seconds);
    return own[Math.floor(runs / 2)];
  }) as { [Index in keyof Measures]: Measurement };
}
