import { closeSync, constants, type Dirent, fstatSync, openSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { causeOf } from "../core/errors.js";
import { kindOfPath } from "../core/paths.js";
import type { SkippedFile } from "../core/report.js";
import { type IgnoreRules, ignoreRulesOf, rulesFromFiles } from "./gitignore.js";
import { type Blob, blobIdOf, type OpenedBlobs, type Snapshot } from "./snapshot.js";

/** Far above what the analyzer takes. It only keeps a stray huge file out of memory. */
export const LARGEST_READ = 64 * 1024 * 1024;
export const TOO_LARGE = `larger than ${LARGEST_READ / 1024 / 1024} MiB`;

const VERSION_CONTROL = new Set([".git", ".hg", ".svn", ".jj"]);

/** A folder on disk. A file is read when it is first opened, and keeps those bytes whatever happens on disk. */
export class FolderSnapshot implements Snapshot {
  readonly paths: string[] = [];
  readonly skipped: SkippedFile[] = [];
  readonly lineages: string[];
  /** By path. */
  readonly opened = new Map<string, Blob>();

  /** The files and folders in `named` are listed even where .gitignore hides them. */
  constructor(
    readonly root: string,
    private readonly named: readonly string[] = [],
  ) {
    this.lineages = [root];
    this.list("", this.entriesOf(""), ignoreRulesOf(root), false);
    this.paths.sort();
  }

  open(paths: readonly string[]): Promise<OpenedBlobs> {
    return Promise.resolve(this.openNow(paths));
  }

  openNow(paths: readonly string[]): OpenedBlobs {
    const opened: OpenedBlobs = { blobs: [], skipped: [] };
    for (const path of paths) {
      try {
        const blob = this.opened.get(path) ?? this.read(path);
        this.opened.set(path, blob);
        opened.blobs.push(blob);
      } catch (error) {
        opened.skipped.push({ path, reason: causeOf(error) });
      }
    }
    return opened;
  }

  private read(path: string): Blob {
    // Both parts are normal already, and `join` costs as much as reading a small file.
    const descriptor = openSync(`${this.root}/${path}`, constants.O_RDONLY | constants.O_NOFOLLOW);
    try {
      if (fstatSync(descriptor).size > LARGEST_READ) throw new Error(TOO_LARGE);
      const bytes = readFileSync(descriptor);
      let id: string | undefined;
      return {
        path,
        // A run with no cache never asks.
        get id(): string {
          return (id ??= blobIdOf(bytes));
        },
        size: bytes.length,
        content: { bytes },
      };
    } finally {
      closeSync(descriptor);
    }
  }

  private entriesOf(folder: string): Dirent[] {
    return readdirSync(join(this.root, folder), { withFileTypes: true });
  }

  /** Inside a `hidden` folder, only what was named is listed. */
  private list(folder: string, entries: Dirent[], outer: IgnoreRules, hidden: boolean): void {
    const rules = entries.some((entry) => entry.name === ".gitignore" && entry.isFile()) ? outer.inside(folder) : outer;
    for (const entry of entries) {
      const path = folder + entry.name;
      if (VERSION_CONTROL.has(entry.name)) continue;
      const ignored = hidden || rules.ignores(entry.isDirectory() ? `${path}/` : path);
      const restored = ignored && this.named.includes(path);
      if (entry.isDirectory()) this.enter(path, restored ? rulesFromFiles(this.root) : rules, ignored && !restored);
      else if (ignored && !restored) continue;
      else if (entry.isFile()) this.paths.push(path);
      else if (kindOfPath(path) || this.leadsToFolder(path)) {
        this.skipped.push({ path, reason: entry.isSymbolicLink() ? "a symbolic link" : "not a regular file" });
      }
    }
  }

  private enter(path: string, rules: IgnoreRules, hidden: boolean): void {
    const wanted = this.named.some((named) => `${named}/`.startsWith(`${path}/`));
    if (hidden && !wanted) return;
    let entries: Dirent[];
    try {
      entries = this.entriesOf(path);
    } catch (error) {
      this.skipped.push({ path, reason: causeOf(error) });
      return;
    }
    if (rules.fromGit && !wanted && entries.some(({ name }) => name === ".git")) {
      this.skipped.push({ path, reason: "a submodule or another repository" });
    } else {
      this.list(`${path}/`, entries, rules, hidden);
    }
  }

  private leadsToFolder(path: string): boolean {
    try {
      return statSync(join(this.root, path)).isDirectory();
    } catch {
      return false;
    }
  }
}
