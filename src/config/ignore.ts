import { CONFIG_LIMITS } from "./limits.js";

export const VENDORED_FOLDERS = [
  "third_party",
  "third-party",
  "thirdparty",
  "ThirdParty",
  "3rdparty",
  "3rdParty",
  "3rd_party",
  "vendor",
  "vendored",
  "external",
  "extern",
  "externals",
  "extlibs",
  "deps",
  "_deps",
  "node_modules",
  "vcpkg_installed",
];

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

/** The `ignore` patterns without those that restore a vendored folder. */
export function ownGlobs(patterns: readonly string[]): string[] {
  return patterns.filter((pattern) => !pattern.startsWith("!")).flatMap(globsOf);
}

/** The vendored folders and the `ignore` patterns, as plain globs over paths from the root. */
export function ignoredGlobs(patterns: readonly string[]): string[] {
  const restored = patterns.map(restoredFolder);
  return [
    ...VENDORED_FOLDERS.filter((folder) => !restored.includes(folder)).map((folder) => `**/${folder}/**`),
    ...ownGlobs(patterns),
  ];
}
