import type { Build } from "../build/build.js";
import { BUILD_LIMITS, reasonForBound } from "../build/build-limits.js";
import { buildFromCompileCommands } from "../build/compile-commands.js";
import { readBuild } from "../build/read-build.js";
import { isBuildFile } from "../core/paths.js";
import { BuildStore } from "./build-store.js";
import type { OpenedFiles } from "./opened-files.js";
import type { BuildSettings } from "./settings.js";
import type { Store } from "./store.js";

/** A build file can name any other file. Where opening that has to wait, reading starts again once it is open. */
async function readInRounds(
  files: OpenedFiles,
  options: BuildSettings["buildOptions"],
): Promise<{ build: Build; asked: string[] }> {
  for (let round = 1; ; round++) {
    const { result: build, asked } = files.watch(() => readBuild(files.tree, options));
    const missed = asked.filter((path) => !files.isTried(path));
    if (missed.length === 0 || round === BUILD_LIMITS.rounds.most) {
      for (const path of missed) build.unread.push({ path, line: 1, reason: reasonForBound("rounds") });
      return { build, asked };
    }
    await files.open(missed);
  }
}

/** A snapshot's build, from the store if it has it. */
export async function openBuild(files: OpenedFiles, settings: BuildSettings, store?: Store): Promise<Build> {
  const { buildOptions, compileCommands } = settings;
  if (compileCommands) return buildFromCompileCommands(compileCommands.text, compileCommands.root, files.tree);
  await files.open(files.tree.paths.filter(isBuildFile));
  const builds = store && new BuildStore(store, files, buildOptions);
  const stored = await builds?.read();
  if (stored) return stored;
  const { build, asked } = await readInRounds(files, buildOptions);
  await builds?.write(build, asked);
  return build;
}
