import { expect } from "@jest/globals";
import fc from "fast-check";
import { readBuild } from "../../src/build/read-build.js";
import type { Item } from "../../src/build/target.js";
import { buildOf, treeOf } from "./build.js";

const MARKS = { always: "", default: " (default)", perhaps: " (perhaps)", optional: " (optional)" };

const spelled = (items: readonly Item[]) => items.map(({ value, presence }) => value + MARKS[presence]);

/** A project's targets by name, with their lists as text. `sources` names files that exist, and are empty. */
export function targetsOf(fixture: string, sources = "", options?: Record<string, string>) {
  const files = sources.split(" ").flatMap((path) => (path ? `\n//--- ${path}` : []));
  const entries = buildOf(fixture + files.join(""), options).targets.map((target) => {
    const lists = {
      sources: spelled(target.sources),
      links: spelled(target.links),
      defines: spelled(target.defines),
      includeFolders: spelled(target.includeFolders),
      wholeLinks: target.links.flatMap(({ value, isWholeArchive }) => (isWholeArchive ? value : [])),
    };
    return [target.name, { ...target, ...lists, isOpenEnded: Boolean(target.isOpenEnded) }] as const;
  });
  return Object.fromEntries(entries);
}

export const buildOfFiles = (files: Record<string, string>) => readBuild(treeOf(new Map(Object.entries(files))));

/** Whatever the pieces are joined to, reading ends, and lists only files that exist. */
export function fuzzWith(pieces: string[], filesOf: (text: string) => Record<string, string>) {
  const texts = fc.array(fc.constantFrom(...pieces), { maxLength: 60, size: "max" }).map((each) => each.join(""));
  fc.assert(
    fc.property(texts, (text) => {
      const files = filesOf(text);
      const sources = buildOfFiles(files).targets.flatMap((target) => target.sources);
      expect(sources.filter(({ value }) => !Object.hasOwn(files, value))).toEqual([]);
    }),
    { seed: 14, numRuns: Number(process.env.FUZZ_RUNS ?? 300) },
  );
}
