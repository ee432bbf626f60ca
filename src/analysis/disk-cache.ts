import { createHash, randomUUID } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname, extname, join } from "node:path";
import { fileURLToPath } from "node:url";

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
