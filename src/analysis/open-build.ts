import type { Build } from "../build/build.js";
import { BUILD_LIMITS, reasonForBound } from "../build/build-limits.js";
import { buildFromCompileCommands } from "../build/compile-commands.js";
import { readBuild } from "../build/read-build.js";
import { isBuildFile } from "../core/paths.js";
import type { OpenedFiles } from "./opened-files.js";
import type { BuildSettings } from "./settings.js";

/** Reads a snapshot's build. A build file can name any other file, so reading starts again once those are open. */
export async function openBuild(files: OpenedFiles, { buildOptions, compileCommands }: BuildSettings): Promise<Build> {
  if (compileCommands) return buildFromCompileCommands(compileCommands.text, compileCommands.root, files.tree);
  await files.open(files.tree.paths.filter(isBuildFile));
  for (let round = 1; ; round++) {
    const build = readBuild(files.tree, buildOptions);
    const missed = files.takeMissed();
    if (missed.length > 0 && round < BUILD_LIMITS.rounds.most) {
      await files.open(missed);
      continue;
    }
    for (const path of missed) build.unread.push({ path, line: 1, reason: reasonForBound("rounds") });
    return build;
  }
}
