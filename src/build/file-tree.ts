import { posix } from "node:path";
import { compareText, firstWhere } from "../core/collections.js";

/** The root's is "". */
export const folderOf = (path: string): string => path.slice(0, Math.max(0, path.lastIndexOf("/")));

/** Outermost first, and without the root. */
export const foldersAbove = (path: string): string[] =>
  Array.from(path.matchAll(/\//g), ({ index }) => path.slice(0, index));

export const isInside = (folder: string, path: string): boolean => folder === "" || path.startsWith(`${folder}/`);

/** No file system takes a longer one, and normalizing it can take quadratic time. */
const LONGEST_PATH = 4096;

/** Undefined for a path that is absolute, or that leaves the repository. */
export function pathFrom(folder: string, relative: string): string | undefined {
  if (relative.length > LONGEST_PATH || /^(\/|[A-Za-z]:)/.test(relative)) return undefined;
  const path = posix.join(folder, relative).replace(/\/$/, "");
  if (path === ".." || path.startsWith("../")) return undefined;
  return path === "." ? "" : path;
}

/** A repository's files. Nothing else can be seen from a build file. */
export class FileTree {
  readonly paths: readonly string[];

  /** `read` gives text with LF line ends, or nothing for a file that cannot be read. */
  constructor(
    paths: readonly string[],
    private readonly read: (path: string) => string | undefined,
  ) {
    this.paths = paths.toSorted(compareText);
  }

  isFile(path: string): boolean {
    return this.paths[this.firstFrom(path)] === path;
  }

  isFolder(path: string): boolean {
    return path === "" || isInside(path, this.paths[this.firstFrom(`${path}/`)] ?? "");
  }

  /** At any depth, sorted. */
  filesUnder(folder: string): readonly string[] {
    // "0" is the character after "/".
    return folder === "" ? this.paths : this.paths.slice(this.firstFrom(`${folder}/`), this.firstFrom(`${folder}0`));
  }

  textOf(path: string): string | undefined {
    return this.isFile(path) ? this.read(path) : undefined;
  }

  private firstFrom(path: string): number {
    return firstWhere(this.paths, (each) => each >= path);
  }
}
