import type { Build } from "../build/build.js";
import { BUILD_LIMITS } from "../build/build-limits.js";
import { readBuild } from "../build/read-build.js";
import { isBuildFile } from "../core/paths.js";
import type { OpenedFiles } from "./opened-files.js";
import type { BuildSettings } from "./settings.js";

/** Reads a snapshot's build. A build file can name any other file, so reading starts again once those are open. */
export async function openBuild(files: OpenedFiles, { buildOptions }: BuildSettings): Promise<Build> {
  const { most, of } = BUILD_LIMITS.rounds;
  await files.open(files.tree.paths.filter(isBuildFile));
  for (let round = 1; ; round++) {
    const build = readBuild(files.tree, buildOptions);
    const missed = files.takeMissed();
    if (missed.length > 0 && round < most) {
      await files.open(missed);
      continue;
    }
    for (const path of missed)
      build.unread.push({ path, line: 1, reason: `reading the build stopped at ${most} ${of}` });
    return build;
  }
}
