import { randomUUID } from "node:crypto";
import { type Stats, statSync } from "node:fs";
import { mkdir, readFile, rename, rm, stat, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { LRUCache } from "lru-cache";
import { blobIdOf } from "../snapshot/snapshot.js";

/** The files whose content this process has checked, so that a later push need not read them all again. */
const verified = new LRUCache<string, string>({ max: 200_000 });

const stampOf = ({ ino, size, ctimeMs }: Stats): string => `${ino} ${size} ${ctimeMs}`;

/** A folder of blobs, each named by git's id. Anything in it may be missing or damaged. */
export class BlobStore {
  constructor(private readonly folder: string) {}

  fileOf(id: string): string {
    if (!/^[0-9a-f]{40}$/.test(id)) throw new Error(`${JSON.stringify(id)} is not a blob id`);
    return join(this.folder, id.slice(0, 2), id.slice(2));
  }

  /** Whether this process has checked the file, and it has not changed since. It does not wait, which is far quicker. */
  isKnownToHave(id: string): boolean {
    const file = this.fileOf(id);
    const stamp = verified.get(file);
    try {
      return stamp !== undefined && stamp === stampOf(statSync(file));
    } catch {
      return false;
    }
  }

  async has(id: string): Promise<boolean> {
    const file = this.fileOf(id);
    try {
      const stamp = stampOf(await stat(file));
      if (blobIdOf(await readFile(file)) !== id) return false;
      verified.set(file, stamp);
      return true;
    } catch {
      return false;
    }
  }

  /** Stores the bytes only if they are that blob, and says whether they were. */
  async add(id: string, bytes: Uint8Array): Promise<boolean> {
    if (blobIdOf(bytes) !== id) return false;
    const file = this.fileOf(id);
    const unfinished = `${file}.${randomUUID()}`;
    await mkdir(dirname(file), { recursive: true, mode: 0o700 });
    try {
      await writeFile(unfinished, bytes);
      await rename(unfinished, file);
    } catch (error) {
      await rm(unfinished, { force: true });
      throw error;
    }
    verified.set(file, stampOf(await stat(file)));
    return true;
  }
}
