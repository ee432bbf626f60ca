import { pathFrom } from "../../build/file-tree.js";
import type { Target } from "../../build/target.js";
import { groupBy, remembered } from "../../core/collections.js";
import type { IncludeResolver } from "./include-resolver.js";
import type { SourceFile } from "./source-file.js";

/** An `#include`, with the files that it means. */
export interface Inclusion {
  offset: number;
  paths: string[];
}

interface Search extends Inclusion {
  /** What is written, if several files of the repository end so. */
  name?: string;
  /** What the include folders of the targets make of it. */
  found: Set<string>;
}

function searchesIn({ path, scan }: SourceFile, resolver: IncludeResolver): Search[] {
  return scan.directives.flatMap((directive) => {
    if (directive.kind !== "include") return [];
    const { offset, target, angled } = directive;
    const name = resolver.isOpen(path, target, angled) ? target : undefined;
    return { offset, paths: resolver.resolve(path, target, angled), name, found: new Set<string>() };
  });
}

const foldersOf = ({ includeFolders }: Target): string[] =>
  includeFolders.flatMap(({ value, presence }) => (presence === "optional" ? [] : value));

/** Follows the includes of targets that search the same folders, as their compiler would. */
function follow(alike: Target[], searches: ReadonlyMap<string, Search[]>, settled: ReadonlySet<Search>): void {
  const folders = alike.slice(0, 1).flatMap(foldersOf);
  const firstMatches = new Map<string, string | undefined>();
  const firstMatch = (name: string): string | undefined =>
    folders.map((folder) => pathFrom(folder, name)).find((path) => path !== undefined && searches.has(path));
  const reached = new Set(alike.flatMap(({ sources }) => sources.map(({ value }) => value)));
  for (const path of reached) {
    for (const search of searches.get(path) ?? []) {
      const { name } = search;
      const match = name === undefined ? undefined : remembered(firstMatches, name, () => firstMatch(name));
      // A header that includes its own name means the next one in the search.
      if (match === undefined || match === path) {
        for (const guess of search.paths) reached.add(guess);
        continue;
      }
      if (!settled.has(search)) search.found.add(match);
      reached.add(match);
    }
  }
}

/** Each file's includes, by path. Between namesakes the targets' include folders choose, and else the resolver's guess. */
export function inclusionsOf(
  files: readonly SourceFile[],
  resolver: IncludeResolver,
  targets: readonly Target[],
): Map<string, Inclusion[]> {
  const searches = new Map(files.map((file) => [file.path, searchesIn(file, resolver)]));
  const open = [...searches.values()].flat().filter(({ name }) => name !== undefined);
  // A target that only an option brings does not unsettle what the default ones mean.
  for (const isOptional of open.length > 0 ? [false, true] : []) {
    const settled = new Set(open.filter(({ found }) => found.size > 0));
    const now = targets.filter(({ presence }) => (presence === "optional") === isOptional);
    for (const alike of groupBy(now, (target) => foldersOf(target).join("\0")).values())
      follow(alike, searches, settled);
  }
  for (const search of open) if (search.found.size > 0) search.paths = [...search.found].sort();
  return searches;
}
