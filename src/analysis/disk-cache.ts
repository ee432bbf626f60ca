import { createHash, randomUUID } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, extname, join } from "node:path";
import { fileURLToPath } from "node:url";

const DAY = 24 * 60 * 60 * 1000;
const KEPT_DAYS = 30;
const ENTRY = /^[\da-f]{12}[/\\][\da-f]{2}[/\\]/;

let version: string | undefined;

/** A hash of the code that makes facts, so that no release can read what another one wrote. */
function analyzerVersion(): string {
  if (version !== undefined) return version;
  const hash = createHash("sha1");
  const here = dirname(fileURLToPath(import.meta.url));
  for (const layer of ["syntax", "facts"]) {
    const folder = join(here, "..", layer);
    for (const name of readdirSync(folder).sort()) hash.update(readFileSync(join(folder, name)));
  }
  for (const name of ["task", "codec"]) hash.update(readFileSync(join(here, name + extname(import.meta.url))));
  return (version = hash.digest("hex").slice(0, 12));
}

/** A file for each key. Any of them may vanish at any time, and a cache that cannot be written is only slower. */
export class DiskCache {
  constructor(private readonly folder: string) {}

  private pathOf(key: string): string {
    return join(this.folder, analyzerVersion(), key.slice(0, 2), key.slice(2));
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
