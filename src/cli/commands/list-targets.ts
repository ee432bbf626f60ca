import { openBuild } from "../../analysis/open-build.js";
import { OpenedFiles } from "../../analysis/opened-files.js";
import type { Target } from "../../build/target.js";
import { FolderSnapshot } from "../../snapshot/folder.js";
import { settingsFor } from "../check/configuration.js";
import type { TargetsOptions } from "../check/options.js";
import { isTargeted, targetsOf } from "../check/targets.js";
import { buildAsJson } from "../formats/build-json.js";
import { buildAsText } from "../formats/build-text.js";

/** For a file, it lists the targets that build it or that it declares. */
export async function listTargets(path: string | undefined, options: TargetsOptions): Promise<void> {
  const scope = targetsOf(path === undefined ? [] : [path], process.cwd());
  const files = new OpenedFiles(new FolderSnapshot(scope.root, scope.named));
  const build = await openBuild(files, await settingsFor(scope.root, options));
  build.unread.push(...files.skipped.map((file) => ({ ...file, line: 1 })));
  const isWanted = ({ at, sources }: Target): boolean =>
    isTargeted(scope, at.path) || sources.some(({ value }) => isTargeted(scope, value));
  const format = options.format === "json" ? buildAsJson : buildAsText;
  process.stdout.write(format(build, build.targets.filter(isWanted)));
}
