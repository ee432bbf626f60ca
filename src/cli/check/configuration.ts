import { existsSync, readFileSync, statSync } from "node:fs";
import { join, relative } from "node:path";
import type { AnalysisSettings } from "../../analysis/settings.js";
import { CONFIG_PATH, type PartialConfig, resolveConfig, settingsOf } from "../../config/config.js";
import { ownGlobs } from "../../config/ignore.js";
import { CONFIG_LIMITS } from "../../config/limits.js";
import { causeOf } from "../../core/errors.js";
import { matcherOf } from "../../core/globs.js";
import { ruleIdOf } from "../rule-id.js";
import { tell } from "../terminal.js";
import type { CheckOptions } from "./options.js";
import { nearestWith, pathWithin } from "./targets.js";

export interface Configuration {
  settings: AnalysisSettings;
  /** Whether `ignore` or the vendored folders hold a path, which is relative to the root. */
  ignores(path: string): boolean;
}

function bytesOfConfig(file: string): Uint8Array {
  try {
    const stats = statSync(file);
    // A link to a device would never end.
    if (!stats.isFile() && !stats.isFIFO()) throw new Error("it is not a file");
    if (stats.size > CONFIG_LIMITS.bytes) throw new Error(`it is larger than ${CONFIG_LIMITS.bytes / 1024} KiB`);
    return readFileSync(file);
  } catch (error) {
    throw new Error(`cannot read ${file}: ${causeOf(error)}`);
  }
}

async function readConfig(file: string): Promise<PartialConfig> {
  const { parseConfig } = await import("../../config/parse.js");
  const { config, problems } = parseConfig(bytesOfConfig(file));
  if (problems.length > 0) {
    throw new Error(
      ["invalid config", ...problems.map(({ line, message }) => `${file}:${line}: ${message}`)].join("\n"),
    );
  }
  if (config._extends) tell(`${file} extends ${config._extends}, which is on GitHub: only this file's own keys apply`);
  return config;
}

/** The folder whose config holds for `root`: itself, or the top of the git repository that it is in. */
function ownerOfConfig(root: string): string | undefined {
  const folders = [root, nearestWith(".git", root) ?? root];
  const holding = (path: string): string | undefined => folders.find((folder) => existsSync(join(folder, path)));
  const owner = holding(CONFIG_PATH);
  const misnamed = CONFIG_PATH.replace(/yml$/, "yaml");
  if (!owner && holding(misnamed)) tell(`${misnamed} is not read: rename it to ${CONFIG_PATH}`);
  return owner;
}

/** The flags, over the config file, over the defaults. */
export async function configurationOf(root: string, options: CheckOptions): Promise<Configuration> {
  const only = options.rule?.map(ruleIdOf);
  const owner = options.config === undefined ? ownerOfConfig(root) : undefined;
  const file = options.config ?? (owner && relative(".", join(owner, CONFIG_PATH)));
  const fromFile = file === undefined ? {} : await readConfig(file);
  const config = resolveConfig(fromFile, { standard: options.std, preset: options.preset });
  const settings = settingsOf(config, only);

  // A config from above has patterns that start at its own folder, which the analyzer does not know of.
  const prefix = owner && pathWithin(owner, root);
  const fromAbove = prefix ? ownGlobs(config.ignore) : [];
  settings.ignore = settings.ignore.filter((glob) => !fromAbove.includes(glob));
  const [here, above] = [matcherOf(settings.ignore), matcherOf(fromAbove)];
  return { settings, ignores: (path) => here(path) || above(`${prefix}/${path}`) };
}
