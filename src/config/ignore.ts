import { VENDORED_FOLDERS } from "../core/paths.js";
import { CONFIG_LIMITS } from "./limits.js";

/** The folder that `!vendor`, `!vendor/` or `!vendor/**` takes off the default list. */
function restoredFolder(pattern: string): string | undefined {
  const name = /^!(?:\*\*\/)?([^/]+)(?:\/(?:\*\*)?)?$/.exec(pattern)?.[1];
  return VENDORED_FOLDERS.find((folder) => folder === name);
}

const wildcardsIn = (text: string): number => text.match(/\*+|\{/g)?.length ?? 0;

export function patternFault(pattern: string): string | undefined {
  const { wildcardsPerGlob, wildcardsPerName } = CONFIG_LIMITS;
  if (pattern.startsWith("!") && !restoredFolder(pattern)) {
    return `can start with \`!\` only to restore a vendored folder: ${VENDORED_FOLDERS.join(", ")}`;
  }
  if (/[?*+@!]\(/.test(pattern)) return "is an extended glob: use only `*`, `**`, `?`, `[a-z]` and `{a,b}`";
  if (/^[./\\]*$/.test(pattern) || /(^|[/\\])\.\.([/\\]|$)/.test(pattern)) return "must name files in the repository";
  const names = pattern.split(/[/\\]/);
  if (wildcardsIn(pattern) > wildcardsPerGlob || names.some((name) => wildcardsIn(name) > wildcardsPerName)) {
    return `has too many wildcards: at most ${wildcardsPerGlob}, and ${wildcardsPerName} between two slashes`;
  }
  return undefined;
}

/** As in .gitignore, a bare name matches at any depth, and a folder stands for all that is in it. */
function globsOf(pattern: string): string[] {
  const path = pattern.replaceAll("\\", "/").replace(/\/+$/, "");
  const rooted = path.includes("/") ? path.replace(/^(\.?\/)+/, "") : `**/${path}`;
  // The matcher would read these as a regular expression.
  const glob = rooted.replace(/[()|+]/g, "[$&]");
  return glob.endsWith("/**") ? [glob] : [glob, `${glob}/**`];
}

/** The `ignore` patterns that restore no folder, as plain globs over paths from the root. */
export function ignoredGlobs(patterns: readonly string[]): string[] {
  return patterns.filter((pattern) => !pattern.startsWith("!")).flatMap(globsOf);
}

export function restoredFolders(patterns: readonly string[]): string[] {
  return patterns.flatMap((pattern) => restoredFolder(pattern) ?? []);
}
