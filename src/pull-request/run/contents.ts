import { readFile } from "node:fs/promises";
import type { Finding, Fix } from "../../core/finding.js";
import { applyEditsToBytes, EditError, editsByPath } from "../../edits/apply.js";
import type { Tree } from "../../github/tree.js";
import { worstFirst } from "../decide/verdict.js";
import type { Snapshot } from "../../snapshot/snapshot.js";

/** Showing a fix takes passes over each file that it edits, on the thread that also answers webhooks. */
const EDITED_BYTES = 8 * 2 ** 20;

export async function contentsOf(snapshot: Snapshot, paths: readonly string[]): Promise<Map<string, Uint8Array>> {
  const contents = new Map<string, Uint8Array>();
  for (const { path, content } of (await snapshot.open([...new Set(paths)])).blobs) {
    contents.set(path, "bytes" in content ? content.bytes : await readFile(content.file));
  }
  return contents;
}

function applies({ edits }: Fix, contentOf: (path: string) => Uint8Array): boolean {
  try {
    for (const [path, inFile] of editsByPath(edits)) applyEditsToBytes(contentOf(path), inFile);
    return true;
  } catch (error) {
    if (error instanceof EditError) return false;
    throw error;
  }
}

/** Reads what the fixes edit, worst finding first. A fix past the budget, or one that does not apply, is left out. */
export async function readFixes(
  findings: readonly Finding[],
  snapshot: Snapshot,
  tree: Tree,
): Promise<{ findings: Finding[]; contentOf: (path: string) => Uint8Array }> {
  const affordable = new Map<Finding, string[]>();
  let room = EDITED_BYTES;
  for (const finding of worstFirst(findings)) {
    const paths = [...editsByPath(finding.fix?.edits ?? []).keys()];
    const bytes = paths.reduce((sum, path) => sum + (tree.get(path)?.size ?? Infinity), 0);
    if (bytes > room) continue;
    room -= bytes;
    affordable.set(finding, paths);
  }
  const contents = await contentsOf(snapshot, [...affordable.values()].flat());
  const contentOf = (path: string): Uint8Array => contents.get(path) ?? new Uint8Array();
  const keepsFix = (finding: Finding): unknown =>
    affordable.has(finding) && finding.fix && applies(finding.fix, contentOf);
  return { findings: findings.map((finding) => (keepsFix(finding) ? finding : { ...finding, fix: null })), contentOf };
}
