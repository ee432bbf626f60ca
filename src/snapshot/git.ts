import { spawnSync } from "node:child_process";

export class GitError extends Error {}

/** A hook sets these for its own folder, and they would override the search from ours. */
const UNSET = { GIT_DIR: undefined, GIT_WORK_TREE: undefined, GIT_INDEX_FILE: undefined };

/** Runs git with no shell. It leaves the index alone, and starts no file monitor that the checkout's config names. */
export function git(folder: string, args: string[], input?: string): Buffer {
  const { error, status, stdout, stderr } = spawnSync("git", ["-c", "core.fsmonitor=false", ...args], {
    cwd: folder,
    input,
    maxBuffer: Infinity,
    env: { ...process.env, ...UNSET, GIT_OPTIONAL_LOCKS: "0" },
  });
  if (status === 0 && !error) return stdout;
  if (status === null && error) throw new GitError(`git did not start: ${error.message}`);
  throw new GitError(stderr.toString().trim().split("\n")[0] || `git ${args[0]} failed`);
}

/** Undefined when git fails, or is not installed. */
export function tryGit(folder: string, args: string[]): Buffer | undefined {
  try {
    return git(folder, args);
  } catch (error) {
    if (error instanceof GitError) return undefined;
    throw error;
  }
}

/** The fields of output that was asked for with `-z`. */
export function fieldsOf(output: Buffer): string[] {
  return output.toString().split("\0").slice(0, -1);
}
