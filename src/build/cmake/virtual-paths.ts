import { posix } from "node:path";
import { isUnknown } from "./values/guarded-list.js";

/** Build files see absolute paths. These are where the repository, the build folder and installed packages seem to be. */
export const REPOSITORY = "/_repo";
export const BUILD_FOLDER = "/_out";
export const OUTSIDE = "/_outside";

export const isAbsolute = (path: string): boolean => /^([/~]|[A-Za-z]:[/\\])/.test(path);

export function absolutePath(base: string, path: string): string {
  if (isUnknown(path.charAt(0))) return path;
  const whole = posix.normalize(isAbsolute(path) ? path : `${base}/${path}`);
  return whole.length > 1 && whole.endsWith("/") ? whole.slice(0, -1) : whole;
}

export const virtualPath = (path: string): string => absolutePath(REPOSITORY, `./${path}`);

/** The path from the repository's root, for an absolute path that is inside it. */
export function repositoryPath(path: string): string | undefined {
  if (path === REPOSITORY) return "";
  return path.startsWith(`${REPOSITORY}/`) && !isUnknown(path) ? path.slice(REPOSITORY.length + 1) : undefined;
}

/** Both are absolute. Node's own function would look at the working directory if they were not. */
export const relativePath = (from: string, to: string): string => posix.relative(`/${from}`, `/${to}`);
