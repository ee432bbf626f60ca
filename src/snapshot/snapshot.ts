import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import type { SkippedFile } from "../core/report.js";

/** One file's content. It is plain data, so a worker thread can read the bytes for itself. */
export interface Blob {
  /** Relative to the snapshot's root, with `/`. */
  path: string;
  /** Git's id for these bytes. */
  id: string;
  size: number;
  content: { file: string } | { bytes: Uint8Array };
}

export interface OpenedBlobs {
  blobs: Blob[];
  /** The requested paths that cannot be read, each with its cause. */
  skipped: SkippedFile[];
}

/** A repository at one moment. */
export interface Snapshot {
  /**
   * Names for the series of snapshots that this one belongs to, closest first, such as its pull request and its
   * repository. They only choose which earlier analysis is reused, and never change a result.
   */
  readonly lineages?: readonly string[];
  /** Every regular file. */
  readonly paths: readonly string[];
  /** C++ that is there but cannot be listed or read, such as a submodule. */
  readonly skipped: readonly SkippedFile[];
  /**
   * The analyzer opens all C++ and build files in one call, then the few files of other kinds that those name.
   * Rejects when the source itself fails, so that code which was not read never passes.
   */
  open(paths: readonly string[]): Promise<OpenedBlobs>;
  /** The same, where that needs no waiting. It spares reading the build again when a build file names another file. */
  openNow?(paths: readonly string[]): OpenedBlobs;
}

export function blobIdOf(bytes: Uint8Array): string {
  return createHash("sha1").update(`blob ${bytes.length}\0`).update(bytes).digest("hex");
}

export function bytesOf({ content }: Blob): Uint8Array {
  return "bytes" in content ? content.bytes : readFileSync(content.file);
}
