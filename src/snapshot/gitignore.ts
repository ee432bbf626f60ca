import { existsSync, readFileSync, realpathSync } from "node:fs";
import { dirname, join } from "node:path";
import ignore, { type Ignore } from "ignore";
import { fieldsOf, tryGit } from "./git.js";

/** Paths are relative to the root. A folder's ends in `/`, and the root's is empty. */
export interface IgnoreRules {
  readonly fromGit: boolean;
  ignores(path: string): boolean;
  /** The rules that hold inside a folder which has a .gitignore. */
  inside(folder: string): IgnoreRules;
}

/** Starting git only to hear that there is no repository would be a noticeable part of a short run. */
function mayBeInGit(folder: string): boolean {
  return existsSync(join(folder, ".git")) || (dirname(folder) !== folder && mayBeInGit(dirname(folder)));
}

/** Git decides where it can, since it also knows the tracked files, the folders above and the user's own excludes. */
export function ignoreRulesOf(root: string): IgnoreRules {
  const listing = mayBeInGit(realpathSync(root))
    ? tryGit(root, ["ls-files", "-z", "--others", "--ignored", "--exclude-standard", "--directory"])
    : undefined;
  const ignored = new Set(listing && fieldsOf(listing));
  // A folder that is itself ignored was still asked for.
  if (!listing || ignored.has("./")) return rulesFromFiles(root);
  const rules: IgnoreRules = { fromGit: true, ignores: (path) => ignored.has(path), inside: () => rules };
  return rules;
}

/** Knows only the .gitignore files of the folders that it is taken `inside`. */
export function rulesFromFiles(root: string, deepestFirst: { folder: string; patterns: Ignore }[] = []): IgnoreRules {
  return {
    fromGit: false,
    ignores(path) {
      for (const { folder, patterns } of deepestFirst) {
        const { ignored, unignored } = patterns.test(path.slice(folder.length));
        if (ignored || unignored) return ignored;
      }
      return false;
    },
    inside(folder) {
      const patterns = ignore({ ignorecase: false, allowRelativePaths: true });
      try {
        patterns.add(readFileSync(join(root, folder, ".gitignore"), "utf8"));
      } catch {
        // As in git, an unreadable .gitignore hides nothing.
      }
      return rulesFromFiles(root, [{ folder, patterns }, ...deepestFirst]);
    },
  };
}
