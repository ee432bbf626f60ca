import { kindOfPath } from "../core/paths.js";
import type { SkippedFile } from "../core/report.js";
import { LARGEST_READ, TOO_LARGE } from "./folder.js";
import { fieldsOf, git, GitError } from "./git.js";
import type { Blob, OpenedBlobs, Snapshot } from "./snapshot.js";

type Entry = Omit<Blob, "content">;

const TREE_ENTRY = /^(\d+) \w+ (\w+) +(\S+)\t(.*)$/s;

/** What `commit` holds under `folder`. Git is asked only for the contents that `held` lacks. */
export function commitSnapshot(folder: string, commit: string, held: Iterable<Blob> = []): Snapshot {
  const entries = new Map<string, Entry>();
  const skipped: SkippedFile[] = [];
  for (const field of fieldsOf(git(folder, ["ls-tree", "-r", "-z", "--long", commit]))) {
    const [, mode, id = "", size, path = ""] = TREE_ENTRY.exec(field) ?? [];
    if (mode === "160000") skipped.push({ path, reason: "a submodule" });
    else if (mode !== "120000") entries.set(path, { path, id, size: Number(size) });
    else if (kindOfPath(path)) skipped.push({ path, reason: "a symbolic link" });
  }
  const contents = new Map(Array.from(held, ({ id, content }) => [id, content]));

  function open(paths: readonly string[]): OpenedBlobs {
    const wanted = paths.flatMap((path) => entries.get(path) ?? []);
    const missing = wanted.filter(({ id, size }) => size <= LARGEST_READ && !contents.has(id));
    for (const [id, bytes] of readObjects(folder, missing)) contents.set(id, { bytes });
    const opened: OpenedBlobs = { blobs: [], skipped: [] };
    for (const entry of wanted) {
      const content = contents.get(entry.id);
      if (content) opened.blobs.push({ ...entry, content });
      else opened.skipped.push({ path: entry.path, reason: TOO_LARGE });
    }
    return opened;
  }
  return { lineages: [folder], paths: [...entries.keys()], skipped, open: async (paths) => open(paths), openNow: open };
}

function* readObjects(folder: string, entries: Entry[]): Generator<[string, Uint8Array]> {
  if (entries.length === 0) return;
  const output = git(folder, ["cat-file", "--batch"], entries.map(({ id }) => `${id}\n`).join(""));
  let offset = 0;
  for (const { id, size, path } of entries) {
    const header = `${id} blob ${size}\n`;
    const start = offset + header.length;
    if (output.toString("latin1", offset, start) !== header) throw new GitError(`git cannot read ${path} (${id})`);
    // A copy: sending a view to a worker thread would send all of the output with it.
    yield [id, new Uint8Array(output.subarray(start, start + size))];
    offset = start + size + 1;
  }
}
