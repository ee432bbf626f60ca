import { Readable, Transform } from "node:stream";
import { buffer } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { createGunzip } from "node:zlib";
import { extract } from "tar-stream";
import type { Api } from "./api.js";
import { GitHubError, LimitError, mebibytes } from "./api-errors.js";

export interface ArchivedFile {
  path: string;
  bytes: Buffer;
}

export function archiveTooLarge(mostBytes: number): LimitError {
  return new LimitError(`The repository's archive unpacks to more than ${mebibytes(mostBytes)}.`);
}

/** Streams a commit's tarball and yields the files that are asked for. No name in it ever reaches the disk. */
export async function* archivedFiles(
  api: Api,
  commit: string,
  isWanted: (path: string, size: number) => boolean,
  mostBytes: number,
): AsyncGenerator<ArchivedFile> {
  const { timeoutMs, signal } = api.options;
  const body = Readable.fromWeb(await api.download("GET /repos/{owner}/{repo}/tarball/{ref}", { ref: commit }));
  const silence = setTimeout(() => body.destroy(new Error(`nothing came for ${timeoutMs / 1000} s`)), timeoutMs);
  let unpacked = 0;
  const meter = new Transform({
    transform(chunk: Buffer, _, done) {
      silence.refresh();
      unpacked += chunk.length;
      done(unpacked > mostBytes ? archiveTooLarge(mostBytes) : null, chunk);
    },
  });
  const entries = extract();
  // A failure anywhere destroys `entries`, and so is thrown by the loop.
  pipeline(body, createGunzip({ chunkSize: 256 * 1024 }), meter, entries as unknown as Transform, { signal }).catch(
    () => undefined,
  );
  try {
    for await (const entry of entries) {
      const { name, type, size } = entry.header;
      // Everything is inside one folder, which is named after the commit.
      const path = name.slice(name.indexOf("/") + 1);
      if (type === "file" && isWanted(path, size)) yield { path, bytes: await buffer(entry as unknown as Readable) };
      else entry.resume();
    }
  } catch (error) {
    signal?.throwIfAborted();
    if (unpacked > mostBytes) throw archiveTooLarge(mostBytes);
    throw new GitHubError(`The download of the repository's archive broke off: ${(error as Error).message}`);
  } finally {
    clearTimeout(silence);
    body.destroy();
  }
}
