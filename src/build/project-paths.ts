import { posix } from "node:path";
import { pathFrom } from "./file-tree.js";
import type { BuildReading } from "./reading.js";
import type { BuildLine } from "./target.js";

/** Where the repository stands, for variables that hold an absolute path. */
export const ROOT = "/<repository>";

export const absolutePathOf = (path: string): string => posix.join(ROOT, path);

/** The repository's path that a project file in `folder` means. Backslashes count as slashes. */
export function projectPath(folder: string, written: string): string | undefined {
  const path = written.replaceAll("\\", "/");
  return path.startsWith(ROOT) ? pathFrom("", `./${path.slice(ROOT.length)}`) : pathFrom(folder, path);
}

/** The places of a file of this name, from the repository's root down to the folder of `path`. */
export const placesAbove = (path: string, name: string): string[] =>
  path.split("/").map((_, index, folders) => posix.join(...folders.slice(0, index), name));

/** Only the last star is ever tried again, so this takes at most the product of the lengths. */
function fits(
  pattern: ArrayLike<string>,
  text: ArrayLike<string>,
  star: string,
  isLike: (left: string, right: string) => boolean,
): boolean {
  let lastStar = -1;
  let resumeAt = 0;
  let place = 0;
  for (let index = 0; index < text.length;) {
    const wanted = pattern[place];
    if (wanted === star) [lastStar, resumeAt] = [place++, index];
    else if (wanted !== undefined && isLike(wanted, text[index] as string)) [place, index] = [place + 1, index + 1];
    else if (lastStar < 0) return false;
    else [place, index] = [lastStar + 1, ++resumeAt];
  }
  while (pattern[place] === star) place++;
  return place === pattern.length;
}

export const fitsWildcard = (pattern: string, name: string): boolean =>
  fits(pattern, name, "*", (wanted, found) => wanted === "?" || wanted === found);

/** The files that a path with `*`, `?` and `**` names. `fold` gives the spelling in which paths are compared. */
export function filesLike(
  pattern: string,
  reading: BuildReading,
  at: BuildLine,
  fold = (path: string) => path,
): string[] {
  const folded = fold(pattern);
  const fixed = folded.split(/[*?]/, 1)[0] ?? "";
  const segments = folded.split("/");
  reading.spend(reading.files.paths.length / 20, at);
  return reading.files.paths.filter((path) => {
    if (!fold(path).startsWith(fixed)) return false;
    reading.spend((path.length * (pattern.length - fixed.length)) / 500, at);
    return fits(segments, fold(path).split("/"), "**", fitsWildcard);
  });
}
