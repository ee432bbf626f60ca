/** Each is well above what real projects bring. Past one, the file or the declaration is reported as not read. */
export const LIMITS = {
  fileBytes: 8 * 1024 * 1024,
  /** A file too large to parse is still searched for the names that it may define, up to this size. */
  searchedFileBytes: 64 * 1024 * 1024,
  /** Brackets inside brackets, and `#if` inside `#if`. */
  nesting: 256,
  /** Levels of one syntax tree, which a long `else if` or `<<` chain also adds to. */
  treeDepth: 1000,
  /** The longest declaration or statement that is tried in other spellings, once it has failed to parse. */
  respelledTokens: 2000,
  macroDepth: 200,
  tokensPerExpansion: 200_000,
  expandedTokensPerFile: 4_000_000,
} as const;

export const TOO_LARGE = `it is larger than ${LIMITS.fileBytes / 2 ** 20} MiB`;
