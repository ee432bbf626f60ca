import { randomUUID } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { versionOf } from "./code-version.js";

const DAY = 24 * 60 * 60 * 1000;
const KEPT_DAYS = 30;
const ENTRY = /^[\da-f]{12}[/\\][\da-f]{2}[/\\]/;

/** A file for each key. Any of them may vanish at any time, and a cache that cannot be written is only slower. */
export class DiskCache {
  constructor(private readonly folder: string) {}

  private pathOf(key: string): string {
    return `${this.folder}/${versionOf("facts")}/${key.slice(0, 2)}/${key.slice(2)}`;
  }

  read(key: string): Uint8Array | undefined {
    try {
      return readFileSync(this.pathOf(key));
    } catch {
      return undefined;
    }
  }

  /** Removes what was written long ago, by any release. It looks at most once a day. */
  prune(now = Date.now()): void {
    const stamp = join(this.folder, "pruned");
    try {
      if (now - (statSync(stamp, { throwIfNoEntry: false })?.mtimeMs ?? 0) < DAY) return;
      writeFileSync(stamp, "");
      for (const name of readdirSync(this.folder, { recursive: true, encoding: "utf8" })) {
        const path = join(this.folder, name);
        if (ENTRY.test(name) && now - statSync(path).mtimeMs > KEPT_DAYS * DAY) rmSync(path);
      }
    } catch {
      // Another process is pruning, or the folder is not ours to change.
    }
  }

  write(key: string, bytes: Uint8Array): void {
    const path = this.pathOf(key);
    const draft = `${path}.${randomUUID()}`;
    try {
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(draft, bytes);
      renameSync(draft, path);
    } catch {
      // The result is already in memory.
    }
  }
}
