import { setTimeout as sleep } from "node:timers/promises";
import { Deployment } from "../harness/deployment.js";
import { until } from "../harness/until.js";
import type { Fault } from "../stand-in/faults.js";
import type { StandIn } from "../stand-in/stand-in.js";
import { Scenario } from "./scenario.js";

export interface FaultRunOptions {
  deliveries: number;
  pulls: number;
  /** 0 for the embedded store. */
  workers: number;
  /** The share of API calls that fail. */
  failures: number;
  kills: number;
  /** The mean pause between deliveries. */
  pauseMs: number;
  seed: number;
}

export interface FaultRunResult {
  problems: string[];
  figures: Record<string, number>;
}

const SETTLING_MS = 10 * 60_000;

const FAULTS: Fault[] = [
  { status: 500 },
  { status: 503 },
  { status: 502, applied: true },
  { status: 502, applied: true },
  "cut",
  "drop",
];
const RATE_LIMIT: Fault = {
  status: 403,
  message: "You have exceeded a secondary rate limit.",
  headers: { "retry-after": "1" },
};

/** Park and Miller's generator, in [0, 1). */
function seeded(seed: number): () => number {
  let state = (Math.abs(seed) * 7919 + 1) % 2_147_483_647;
  return () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
}

function pick<T>(items: readonly T[], random: () => number): T {
  return items[Math.floor(random() * items.length)] as T;
}

function allAccepted({ webhooks: { deliveries } }: StandIn): boolean {
  const accepted = new Set(deliveries.filter(({ status }) => status === 200).map(({ guid }) => guid));
  return deliveries.every(({ guid }) => accepted.has(guid));
}

async function killAndRestart(deployment: Deployment, victim: string): Promise<void> {
  if (victim === "redis") {
    await deployment.redis?.kill();
    await sleep(500);
    await deployment.redis?.resume();
  } else {
    await deployment.program(victim).stop("SIGKILL");
    await deployment.start(victim);
  }
}

/** Pushes to pull requests while API calls fail and processes are killed, then checks what GitHub is left with. */
export function faultRun(options: FaultRunOptions): Promise<FaultRunResult> {
  const variables = { STATICWISE_RETRY_SECONDS: "0.1", STATICWISE_THREADS: "1" };
  return Deployment.run({ workers: options.workers, variables }, async (deployment) => {
    const { github } = deployment;
    const started = performance.now();
    const scenario = new Scenario(github, options.pulls);
    const [random, dice] = [seeded(options.seed), seeded(options.seed + 1)];
    github.faults.add(() => (dice() >= options.failures ? undefined : dice() < 0.05 ? RATE_LIMIT : pick(FAULTS, dice)));

    // Deliveries go on while a victim is down, so some fail and must be asked for again.
    const victims = [...deployment.names, ...(deployment.redis ? ["redis"] : [])];
    const killAt = Array.from({ length: options.kills }, () => Math.floor(random() * options.deliveries));
    let restarts = Promise.resolve();
    for (let index = 0; index < options.deliveries; index++) {
      for (const victim of killAt.filter((at) => at === index).map(() => pick(victims, random))) {
        restarts = restarts.then(() => killAndRestart(deployment, victim));
      }
      const earlier = index >= options.pulls && random() < 0.1 ? pick(github.webhooks.deliveries, random) : undefined;
      const pull = scenario.pulls[index] ?? pick(scenario.pulls, random);
      await (earlier ? github.webhooks.redeliver(earlier) : github.webhooks.deliver(scenario.push(pull)));
      await sleep(random() * 2 * options.pauseMs);
    }
    await restarts;
    // Those refused while Redis was down would wait five minutes for the next look. A start looks at once.
    if (deployment.redis && !allAccepted(github)) await killAndRestart(deployment, "serve");
    await until("every delivery to be accepted", () => allAccepted(github), SETTLING_MS);
    await deployment.idle(SETTLING_MS);

    const crashed = deployment.names
      .filter((name) => !deployment.program(name).isRunning)
      .map((name) => `${name} crashed`);
    const refused = github.refusals.map(({ method, path, message }) => `${method} ${path} was refused: ${message}`);
    const sum = (count: (pull: Scenario["pulls"][number]) => number): number =>
      scenario.pulls.reduce((total, pull) => total + count(pull), 0);
    return {
      problems: [...scenario.problems(), ...crashed, ...refused],
      figures: {
        "failed deliveries": github.webhooks.deliveries.filter(({ status }) => status !== 200).length,
        "API calls": github.requests.length,
        "API calls failed": github.requests.filter(({ injected }) => injected).length,
        bugs: sum((pull) => scenario.bugsOf(pull).length),
        comments: sum((pull) => pull.reviewComments.length),
        "check runs": [...github.repositories.values()].flatMap(({ checkRuns }) => checkRuns).length,
        seconds: Math.round((performance.now() - started) / 1000),
      },
    };
  });
}
