import { spawnSync } from "node:child_process";
import type { Finding } from "../../src/core/finding.js";
import { CLI } from "../../tools/harness/deployment.js";
import { folderWith } from "../support/folder.js";

const home = folderWith();

/** Runs the built command with a home of its own, so that it meets neither the user's cache nor their git settings. */
export function staticwise(cwd: string, args: string[], env: Record<string, string> = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, ...args], {
    cwd,
    encoding: "utf8",
    maxBuffer: Infinity,
    env: { PATH: process.env.PATH, HOME: home, XDG_CACHE_HOME: home, ...env },
  });
  return { status, stdout, stderr };
}

export function findingsIn(cwd: string, ...args: string[]): Finding[] {
  const { status, stdout, stderr } = staticwise(cwd, ["check", "--format", "json", ...args]);
  if (status !== 0 && status !== 1) throw new Error(`exit ${status}: ${stderr}`);
  return JSON.parse(stdout).findings;
}

export const placesIn = (cwd: string, ...args: string[]) =>
  findingsIn(cwd, ...args).map(({ path, line, rule }) => `${path}:${line} ${rule}`);

/** `cacheDir` reads `root` too early. */
export const ORDER_BUG = {
  "src/paths.h": "#pragma once\n#include <string>\nstd::string home();\n",
  "src/paths.cpp": '#include "paths.h"\nstd::string root = "/srv";\nstd::string home() { return root; }\n',
  "src/cache.cpp": '#include "paths.h"\nstd::string cacheDir = home() + "/cache";\n',
};
export const ORDER_FINDING = "src/cache.cpp:2 init-order";

/** `Counter::count` is defined nowhere. */
export const LINK_BUG = {
  "counter.h": "#pragma once\nstruct Counter {\n  static int count; // compté\n};\n",
  "main.cpp": '#include "counter.h"\nint main() { return Counter::count; }\n',
};
export const LINK_FINDING = "counter.h:3 undefined-static-member";
