import picomatch from "picomatch";

/** A test for paths. The globs are compiled when it is first used, which in a clean run is never. */
export function matcherOf(globs: string[]): (path: string) => boolean {
  let matches: picomatch.Matcher | undefined;
  return (path) => (matches ??= picomatch(globs, { dot: true }))(path);
}
