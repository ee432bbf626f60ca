import { FileTree } from "../build/file-tree.js";
import { buildTreesIn } from "../build/ownership/build-trees.js";
import type { SkippedFile } from "../core/report.js";
import { sourceTextOf } from "../frontend/syntax/encoding.js";
import { LIMITS } from "../frontend/syntax/source-limits.js";
import { type Blob, bytesOf, type OpenedBlobs, type Snapshot } from "../snapshot/snapshot.js";

export const textOf = (blob: Blob): string => sourceTextOf(bytesOf(blob));

/** The files of a snapshot that have been opened so far. Opening may wait for the network, and reading never does. */
export class OpenedFiles {
  readonly skipped: SkippedFile[] = [];
  /** The files that a build left behind, by folder. */
  readonly buildTrees: Map<string, string[]>;
  /** It has every other path, but the text of opened files only. */
  readonly tree: FileTree;
  /** A file that could not be opened has no blob. */
  private readonly tried = new Map<string, Blob | undefined>();
  private asked: Set<string> | undefined;

  constructor(private readonly snapshot: Snapshot) {
    this.buildTrees = buildTreesIn(snapshot.paths);
    const leftBehind = new Set([...this.buildTrees.values()].flat());
    const paths = snapshot.paths.filter((path) => !leftBehind.has(path));
    this.tree = new FileTree(paths, (path) => this.read(path));
  }

  get blobs(): Blob[] {
    return [...this.tried.values()].flatMap((blob) => blob ?? []);
  }

  async open(paths: readonly string[]): Promise<Blob[]> {
    const fresh = [...new Set(paths)].filter((path) => !this.isTried(path));
    if (fresh.length > 0) this.keep(fresh, await this.snapshot.open(fresh));
    return paths.flatMap((path) => this.tried.get(path) ?? []);
  }

  isTried(path: string): boolean {
    return this.tried.has(path);
  }

  /** Gives the paths whose text some work asked the tree for. Meanwhile, files open on demand where they can. */
  watch<Result>(work: () => Result): { result: Result; asked: string[] } {
    const asked = (this.asked = new Set<string>());
    const result = work();
    this.asked = undefined;
    return { result, asked: [...asked] };
  }

  private keep(paths: string[], { blobs, skipped }: OpenedBlobs): void {
    for (const path of paths) this.tried.set(path, undefined);
    for (const blob of blobs) this.tried.set(blob.path, blob);
    for (const file of skipped) this.skipped.push(file);
  }

  private read(path: string): string | undefined {
    this.asked?.add(path);
    const opened = this.asked && !this.isTried(path) && this.snapshot.openNow?.([path]);
    if (opened) this.keep([path], opened);
    const blob = this.tried.get(path);
    return blob && blob.size <= LIMITS.fileBytes ? textOf(blob) : undefined;
  }
}
