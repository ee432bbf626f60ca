import { formatPatch, structuredPatch } from "diff";
import type { Edit } from "../core/finding.js";
import { decode } from "../frontend/syntax/encoding.js";
import { applyEdits, editsByPath } from "./apply.js";

/**
 * A unified patch that `git apply` takes at the root. `contentOf` gives a file as it is stored, with its own line ends.
 * For a file in UTF-16 or a legacy code page the patch is only for reading, since git compares bytes.
 */
export function patchOf(edits: readonly Edit[], contentOf: (path: string) => string | Uint8Array, context = 3): string {
  let patch = "";
  for (const [path, fileEdits] of editsByPath(edits)) {
    const content = contentOf(path);
    const { text, byteOrderMark } = decode(typeof content === "string" ? Buffer.from(content) : content);
    const mark = byteOrderMark ? "\ufeff" : "";
    const [before, after] = [mark + text, mark + applyEdits(text, fileEdits)];
    if (before === after) continue;
    const file = structuredPatch(`a/${path}`, `b/${path}`, before, after, undefined, undefined, { context });
    patch += formatPatch(file, { includeIndex: false, includeUnderline: false, includeFileHeaders: true });
  }
  return patch;
}
