import { LIMITS } from "../../frontend/syntax/source-limits.js";

const MEBIBYTE = 2 ** 20;

export const DEFAULT_LIMITS = {
  /** Entries in the repository's tree. */
  files: 1_000_000,
  /** One file that the analysis asks for. A larger one is of no use to it, so is skipped and not downloaded. */
  fileBytes: LIMITS.searchedFileBytes as number,
  /** All the files that the analysis asks for. */
  sourceBytes: 2048 * MEBIBYTE,
  /** The archive once unpacked, with the files that we pass over. */
  archiveBytes: 8192 * MEBIBYTE,
  /** One request, or one silence during a download. */
  timeoutMs: 30_000,
  /** Before the second try of a request. It doubles for the third, which is the last. */
  retryDelayMs: 500,
};

export type Limits = typeof DEFAULT_LIMITS;
