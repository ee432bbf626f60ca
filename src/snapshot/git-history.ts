import { fieldsOf, git, GitError, tryGit } from "./git.js";

function commitOf(folder: string, ref: string): string {
  const commit = ref.startsWith("-") ? undefined : tryGit(folder, ["rev-parse", "--verify", ref]);
  // Peeled in a second step, because a ref such as `:/message` would swallow the suffix.
  const id = commit?.toString().trim() ?? "";
  const peeled = /^[\da-f]+$/.test(id) && tryGit(folder, ["rev-parse", "--verify", `${id}^{commit}`]);
  if (!peeled) throw new GitError(`git knows no commit "${ref}". Check the spelling, or fetch it first`);
  return peeled.toString().trim();
}

/** The commit at which HEAD left `ref`. */
export function mergeBaseOf(folder: string, ref: string): string {
  const shallow = git(folder, ["rev-parse", "--is-shallow-repository"]).toString().trim() === "true";
  const base = tryGit(folder, ["merge-base", commitOf(folder, ref), "HEAD"]);
  if (base) return base.toString().trim();
  const advice = shallow ? " in this shallow clone. Run `git fetch --unshallow`, or check out with fetch-depth: 0" : "";
  throw new GitError(`"${ref}" and HEAD have no common ancestor${advice}`);
}

/** From the path at `commit` to the path in the work tree, for the files that git tracks. */
export function renamesSince(folder: string, commit: string): Map<string, string> {
  const options = ["--name-status", "-z", "--find-renames", "--diff-filter=R", "--relative", "--no-ext-diff"];
  const fields = fieldsOf(git(folder, ["diff", ...options, commit, "--"]));
  const renames = new Map<string, string>();
  for (let index = 0; index < fields.length; index += 3) {
    const [, from = "", to = ""] = fields.slice(index, index + 3);
    renames.set(from, to);
  }
  return renames;
}
