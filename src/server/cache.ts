import { mkdir, readdir, rm, stat, utimes } from "node:fs/promises";
import { join } from "node:path";

export interface CacheFolders {
  blobDir: string;
  factsDir: string;
}

interface Entry {
  usedAt: number;
  /** Unknown after a job has run. */
  bytes?: number;
  jobs: Set<Promise<unknown>>;
  clearing?: Promise<void>;
}

/** One file at a time, which leaves Node's I/O threads free for the queue. */
async function diskUsageOf(folder: string): Promise<number> {
  let bytes = 0;
  for (const name of await readdir(folder).catch(() => [])) {
    const stats = await stat(join(folder, name)).catch(() => undefined);
    if (stats)
      bytes += stats.isDirectory() ? await diskUsageOf(join(folder, name)) : Math.max(stats.size, stats.blocks * 512);
  }
  return bytes;
}

/** A folder of source blobs and facts for each installation. A folder is never cleared under a running job. */
export class InstallationCache {
  readonly #entries = new Map<number, Entry>();

  private constructor(private readonly root: string) {}

  static async open(root: string): Promise<InstallationCache> {
    await mkdir(root, { recursive: true, mode: 0o700 });
    const cache = new InstallationCache(root);
    for (const name of (await readdir(root)).filter((name) => /^\d+$/.test(name))) {
      cache.#entries.set(Number(name), { usedAt: (await stat(join(root, name))).mtimeMs, jobs: new Set() });
    }
    return cache;
  }

  async use<T>(installation: number, work: (folders: CacheFolders) => Promise<T>): Promise<T> {
    while (this.#entries.get(installation)?.clearing) await this.#entries.get(installation)?.clearing;
    const entry = this.#entries.get(installation) ?? { usedAt: 0, jobs: new Set() };
    this.#entries.set(installation, entry);
    const job = this.#prepare(installation).then(work);
    entry.jobs.add(job);
    try {
      return await job;
    } finally {
      entry.jobs.delete(job);
      Object.assign(entry, { usedAt: Date.now(), bytes: undefined });
    }
  }

  /** Waits for the installation's running jobs, and holds back its new ones. Says whether there was anything. */
  async clear(installation: number): Promise<boolean> {
    const entry = this.#entries.get(installation);
    if (!entry) return false;
    entry.clearing ??= Promise.allSettled(entry.jobs)
      .then(() => rm(this.#folderOf(installation), { recursive: true, force: true, maxRetries: 3 }))
      .then(() => void this.#entries.delete(installation))
      .finally(() => (entry.clearing = undefined));
    await entry.clearing;
    return true;
  }

  /** Clears the installations that are unused since a time, then the least recently used. Gives the bytes left. */
  async trim(maxBytes: number, unusedSince: number): Promise<number> {
    const lastUse = ({ jobs, usedAt }: Entry): number => (jobs.size > 0 ? Date.now() : usedAt);
    const newestFirst = [...this.#entries].sort(([, a], [, b]) => lastUse(b) - lastUse(a));
    let total = 0;
    for (const [installation, entry] of newestFirst) {
      const bytes = (entry.bytes ??= await diskUsageOf(this.#folderOf(installation)));
      if (total + bytes > maxBytes || lastUse(entry) < unusedSince) await this.clear(installation);
      else total += bytes;
    }
    return total;
  }

  #folderOf(installation: number): string {
    return join(this.root, String(installation));
  }

  async #prepare(installation: number): Promise<CacheFolders> {
    const folder = this.#folderOf(installation);
    const folders = { blobDir: join(folder, "blobs"), factsDir: join(folder, "facts") };
    for (const each of Object.values(folders)) await mkdir(each, { recursive: true });
    // The folder's time is how the next process learns when it was last used.
    await utimes(folder, new Date(), new Date());
    return folders;
  }
}
