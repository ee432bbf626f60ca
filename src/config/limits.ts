export const CONFIG_LIMITS = {
  bytes: 128 * 1024,
  /** As the `yaml` package counts them: an alias of aliases costs their product. */
  aliases: 100,
  globs: 200,
  globLength: 256,
  /** Matching backtracks, so each wildcard or `{a,b}` multiplies the cost of the worst path. */
  wildcardsPerGlob: 6,
  wildcardsPerName: 3,
} as const;
