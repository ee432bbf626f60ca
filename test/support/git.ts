import { execFileSync } from "node:child_process";
import { folderWith, writeFiles } from "./folder.js";

const SETTINGS = ["user.name=Test", "user.email=test@example.invalid", "commit.gpgsign=false", "core.autocrlf=false"];

export function gitIn(folder: string, ...args: string[]) {
  const settings = SETTINGS.flatMap((setting) => ["-c", setting]);
  return execFileSync("git", [...settings, ...args], { cwd: folder, encoding: "utf8", stdio: "pipe" }).trim();
}

/** Commits these files and every other change, and gives the commit's id. */
export function commitIn(folder: string, files: Record<string, string | Uint8Array> = {}) {
  writeFiles(folder, files);
  gitIn(folder, "add", "--all");
  gitIn(folder, "commit", "--allow-empty", "--no-verify", "--message", "Change");
  return gitIn(folder, "rev-parse", "HEAD");
}

/** A new repository with one commit on `main`. */
export function repositoryWith(files: Record<string, string | Uint8Array>) {
  const folder = folderWith();
  gitIn(folder, "init", "--initial-branch", "main");
  commitIn(folder, files);
  return folder;
}
