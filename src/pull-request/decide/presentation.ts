import { isUtf8 } from "node:buffer";
import type { Explanation } from "../../core/explanation.js";

/** What rendering needs from the outside. */
export interface Presentation {
  /** A file's bytes at the head. Only asked for files that a fix edits. */
  contentOf(path: string): Uint8Array;
  explanationOf(rule: string): Explanation;
  /** The repository's page and the head commit. Without them places are not linked. */
  web?: { url: string; commit: string };
}

/** A comment holds UTF-8, so neither a suggestion nor a patch in one can match a file in another encoding. */
export function isUtf8Text(bytes: Uint8Array): boolean {
  return isUtf8(bytes) && !bytes.includes(0);
}
