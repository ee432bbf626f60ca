/** `pieces` are what stands between the stars. Taking each at its first place never needs to be undone. */
function matchesName(pieces: readonly string[], name: string): boolean {
  const [first = "", last = ""] = [pieces[0], pieces.at(-1)];
  if (pieces.length === 1) return name === first;
  if (!name.startsWith(first) || !name.endsWith(last)) return false;
  let position = first.length;
  for (const piece of pieces.slice(1, -1)) {
    position = name.indexOf(piece, position);
    if (position < 0) return false;
    position += piece.length;
  }
  return position <= name.length - last.length;
}

/** A test for paths that does not backtrack. Bazel's only wildcards are `*` and `**`. */
export function globMatcher(pattern: string): (path: string) => boolean {
  const segments = pattern.split("/").map((segment) => (segment === "**" ? undefined : segment.split("*")));
  return (path) => {
    const names = path.split("/");
    // How many names the segments so far can have taken, fewest first.
    let counts = [0];
    for (const pieces of segments) {
      const [fewest] = counts;
      if (fewest === undefined) return false;
      counts = pieces
        ? counts
            .filter((count) => count < names.length && matchesName(pieces, names[count] ?? ""))
            .map((count) => count + 1)
        : Array.from({ length: names.length - fewest + 1 }, (_, more) => fewest + more);
    }
    return counts.includes(names.length);
  };
}
