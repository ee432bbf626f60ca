import { createPrivateKey } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { parseEnv } from "node:util";
import { getPrivateKey } from "@probot/get-private-key";
import { z } from "zod";

export type Environment = Record<string, string | undefined>;

const whole = (min: number, max: number): z.ZodType<number> => {
  const error = `must be a whole number from ${min} to ${max}`;
  return z.coerce.number({ error }).int({ error }).min(min, { error }).max(max, { error });
};
const seconds = z.coerce
  .number({ error: "must be a number of seconds" })
  .positive({ error: "must be above 0" })
  .max(86_400, { error: "must be at most 86400" });
const port = whole(0, 65_535);

const settingsSchema = z.object({
  HOST: z.string().default("localhost"),
  PORT: port.default(3000),
  GHE_HOST: z
    .string()
    .regex(/^[^/\s]+$/, { error: "must be a host name such as github.example.com, with no protocol or path" })
    .optional(),
  GHE_PROTOCOL: z.enum(["https", "http"], { error: "must be https or http" }).default("https"),
  LOG_LEVEL: z.enum(["trace", "debug", "info", "warn", "error", "fatal", "silent"]).default("info"),
  REDIS_URL: z.url({ protocol: /^rediss?$/, error: "must be a redis:// or rediss:// URL" }).optional(),
  STATICWISE_DATA_DIR: z.string().default(".staticwise"),
  STATICWISE_ADMIN_HOST: z.string().default("127.0.0.1"),
  STATICWISE_ADMIN_PORT: port.optional(),
  STATICWISE_CONCURRENCY: whole(1, 256).default(2),
  STATICWISE_THREADS: whole(1, 256).default(Math.min(availableParallelism(), 4)),
  STATICWISE_ANALYSIS_SECONDS: seconds.default(600),
  STATICWISE_ANALYSIS_MB: whole(64, 2 ** 20).default(4096),
  STATICWISE_CACHE_MB: whole(0, 2 ** 30).default(10_240),
  STATICWISE_MAX_JOBS: whole(1, 10 ** 7).default(100_000),
  STATICWISE_RETRY_SECONDS: seconds.default(2),
  STATICWISE_DRAIN_SECONDS: seconds.default(25),
});

export type Settings = z.infer<typeof settingsSchema>;

export interface Credentials {
  appId: number;
  privateKey: string;
  /** A worker receives no webhooks, so it has none. */
  webhookSecret?: string;
}

/** The variables, over those of `.env` in the current folder. An empty one counts as unset. */
export function loadEnvironment(variables: Environment = process.env, file = ".env"): Environment {
  const fromFile = existsSync(file) ? (parseEnv(readFileSync(file, "utf8").replace(/^\uFEFF/, "")) as Environment) : {};
  return Object.fromEntries([...Object.entries(fromFile), ...Object.entries(variables)].filter(([, value]) => value));
}

export function settingsOf(environment: Environment): Settings {
  const result = settingsSchema.safeParse(environment);
  if (result.success) return result.data;
  throw new Error(result.error.issues.map(({ path, message }) => `${path.join(".")}: ${message}.`).join("\n"));
}

export function credentialsOf(environment: Environment, role: "serve" | "worker"): Credentials {
  const { APP_ID: appId, WEBHOOK_SECRET: webhookSecret } = environment;
  const privateKey = privateKeyOf(environment);
  const missing = [
    !appId && "APP_ID",
    !privateKey && "PRIVATE_KEY",
    role === "serve" && !webhookSecret && "WEBHOOK_SECRET",
  ];
  if (!privateKey || missing.some(Boolean)) {
    throw new Error(
      `Not set: ${missing.filter(Boolean).join(", ")}.\n` +
        "Run `staticwise setup` to register the App and write .env, or copy the values from the settings of an " +
        "existing App into the environment or .env.",
    );
  }
  if (!/^\d+$/.test(appId ?? ""))
    throw new Error('APP_ID must be the number shown as "App ID" in the App\'s settings.');
  return { appId: Number(appId), privateKey, webhookSecret };
}

function privateKeyOf(env: Environment): string | undefined {
  try {
    const key = getPrivateKey({ env }) ?? undefined;
    if (key !== undefined) createPrivateKey(key);
    return key;
  } catch (cause) {
    throw new Error(
      "Cannot read the App's private key. Set PRIVATE_KEY to the whole text of its .pem file, " +
        `or PRIVATE_KEY_PATH to the file.\n${(cause as Error).message.replace(/^\[.*?\] /, "")}`,
      { cause },
    );
  }
}

export function githubUrlsOf({ GHE_HOST, GHE_PROTOCOL }: Settings): { web: string; api: string } {
  if (GHE_HOST === undefined) return { web: "https://github.com", api: "https://api.github.com" };
  const web = `${GHE_PROTOCOL}://${GHE_HOST}`;
  return { web, api: `${web}/api/v3` };
}
