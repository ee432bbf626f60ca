import fc from "fast-check";

type Files = Map<string, string>;

/** A line, a statement, a word, or the inside of a block. */
const PARTS = [/^.+$/gm, /(?<=[;{}])[^;{}#]+;/g, /\b[A-Za-z_]\w*/g, /(?<=\{)[^{}]+(?=\})/g];
const SAMPLED = 8;

function* neighboursOf(files: Files): Generator<Files> {
  for (const [path, text] of files) {
    yield new Map([...files].filter(([other]) => other !== path));
    // C is not read, so it may define anything that it names.
    yield new Map([...files, ["other.c", text]]);
    yield new Map([...files, [`other/${path}`, text]]);
    for (const { 0: part, index } of PARTS.flatMap((pattern) => [...text.matchAll(pattern)])) {
      const other = /^\w+$/.test(part) ? "other" : "";
      yield new Map([...files, [path, text.slice(0, index) + other + text.slice(index + part.length)]]);
    }
  }
}

/** What a project may have been one push earlier: a few such revisions, or with `REVISIONS=all` every one. */
export function revisionsBefore(files: Files) {
  const all = [...neighboursOf(files)];
  return process.env.REVISIONS === "all" ? all : fc.sample(fc.constantFrom(...all), { numRuns: SAMPLED, seed: 6 });
}
