import { pathFrom } from "../file-tree.js";
import { joinedPath } from "../script/script-operators.js";

/** These stand for the roots of the repository and of the build in the absolute paths that a script sees. */
export const SOURCE_ROOT = "/<source>";
export const BUILD_ROOT = "/<build>";

export const absolutePath = (folder: string, path: string): string => joinedPath(joinedPath(SOURCE_ROOT, folder), path);

/** Nothing for a path outside the repository. */
export function repositoryPath(folder: string, path: string): string | undefined {
  return path.startsWith(SOURCE_ROOT) ? pathFrom("", `.${path.slice(SOURCE_ROOT.length)}`) : pathFrom(folder, path);
}
