import { setImmediate } from "node:timers/promises";
import pMap from "p-map";
import { kindOfPath } from "../core/paths.js";
import type { SkippedFile } from "../core/report.js";
import type { Blob, OpenedBlobs, Snapshot } from "../snapshot/snapshot.js";
import type { Api } from "./api.js";
import { archiveTooLarge } from "./archive.js";
import type { BlobStore } from "./blob-store.js";
import { fetchFromArchive, fetchInBatches, fetchOneByOne, type Missing } from "./blobs.js";
import { LimitError, mebibytes } from "./api-errors.js";
import type { Tree } from "./tree.js";

export interface SizeLimits {
  fileBytes: number;
  sourceBytes: number;
  archiveBytes: number;
}

/** So few blobs are simply asked for one by one. */
const FEW = 12;
/** Past this, even batches take more requests than the archive is worth. */
const MANY = 1000;
const FILES_AT_ONCE = 32;
const FILES_IN_ONE_TURN = 256;

const totalSize = (items: Iterable<{ size: number }>): number => [...items].reduce((sum, { size }) => sum + size, 0);

/** A commit on GitHub. Opening files fetches those that the store does not have. */
export class CommitSnapshot implements Snapshot {
  readonly paths: string[] = [];
  readonly skipped: SkippedFile[] = [];
  private hasTriedArchive = false;

  constructor(
    private readonly api: Api,
    private readonly store: BlobStore,
    private readonly limits: SizeLimits,
    private readonly commit: string,
    private readonly tree: Tree,
    readonly lineages?: readonly string[],
  ) {
    for (const [path, { kind }] of tree) {
      if (kind === "file") this.paths.push(path);
      else if (kind === "submodule") this.skipped.push({ path, reason: "a submodule" });
      else if (kindOfPath(path)) this.skipped.push({ path, reason: "a symbolic link" });
    }
  }

  async open(paths: readonly string[]): Promise<OpenedBlobs> {
    const { fileBytes, sourceBytes } = this.limits;
    const blobs: Blob[] = [];
    const skipped: SkippedFile[] = [];
    for (const path of paths) {
      const entry = this.tree.get(path);
      if (entry?.kind !== "file") skipped.push({ path, reason: "not a file in this commit" });
      else if (entry.size > fileBytes) skipped.push({ path, reason: `larger than ${mebibytes(fileBytes)}` });
      else blobs.push({ path, id: entry.id, size: entry.size, content: { file: this.store.fileOf(entry.id) } });
    }
    if (totalSize(blobs) > sourceBytes) {
      throw new LimitError(`The repository has more than ${mebibytes(sourceBytes)} of C++ and build files.`);
    }
    const missing: Missing = new Map();
    const look = async ({ id, size }: Blob): Promise<void> => {
      if (!(await this.store.has(id))) missing.set(id, size);
    };
    const doubtful: Blob[] = [];
    for (const [index, blob] of blobs.entries()) {
      if (!this.store.isKnownToHave(blob.id)) doubtful.push(blob);
      // This thread also answers webhooks.
      if ((index + 1) % FILES_IN_ONE_TURN === 0) await setImmediate();
    }
    await pMap(doubtful, look, { concurrency: FILES_AT_ONCE });
    await this.fetch(missing, missing.size > Math.min(MANY, blobs.length / 2));
    return { blobs, skipped };
  }

  private async fetch(missing: Missing, prefersArchive: boolean): Promise<void> {
    const { api, store } = this;
    if (prefersArchive && missing.size > FEW) await this.fetchArchive(missing);
    if (missing.size > FEW) await fetchInBatches(api, store, missing);
    if (missing.size > FEW) await this.fetchArchive(missing);
    await fetchOneByOne(api, store, missing);
  }

  private async fetchArchive(missing: Missing): Promise<void> {
    if (this.hasTriedArchive) return;
    const { commit, tree } = this;
    const mostBytes = this.limits.archiveBytes;
    if (totalSize(tree.values()) > mostBytes) throw archiveTooLarge(mostBytes);
    this.hasTriedArchive = true;
    await fetchFromArchive(this.api, this.store, missing, { commit, tree, mostBytes });
  }
}
