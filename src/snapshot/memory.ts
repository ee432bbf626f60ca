import { type Blob, blobIdOf, type Snapshot } from "./snapshot.js";

export function memorySnapshot(files: ReadonlyMap<string, string | Uint8Array>): Snapshot {
  const blobsAt = (path: string): Blob[] => {
    const content = files.get(path);
    if (content === undefined) return [];
    const bytes = typeof content === "string" ? Buffer.from(content) : content;
    return [{ path, id: blobIdOf(bytes), size: bytes.length, content: { bytes } }];
  };
  return {
    paths: [...files.keys()],
    skipped: [],
    open: (paths) => Promise.resolve({ blobs: paths.flatMap(blobsAt), skipped: [] }),
  };
}
