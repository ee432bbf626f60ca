import { groupBy } from "../../core/collections.js";
import { folderOf, foldersAbove } from "../file-tree.js";

const CACHE = /(^|\/)CMakeCache\.txt$/;

/** The files that a build left behind, by their outermost folder. Copies among them would pass for second definitions. */
export function buildTreesIn(paths: readonly string[]): Map<string, string[]> {
  const caches = paths.filter((path) => CACHE.test(path));
  if (caches.length === 0) return new Map();
  const all = new Set(paths);
  const trees = new Set(
    caches.map((cache) => {
      const beside = (name: string): string => cache.replace(/[^/]+$/, name);
      const isAmongSources = folderOf(cache) === "" || all.has(beside("CMakeLists.txt"));
      return isAmongSources ? beside("CMakeFiles") : folderOf(cache);
    }),
  );
  const byTree = groupBy(paths, (path) => foldersAbove(path).find((folder) => trees.has(folder)) ?? "");
  byTree.delete("");
  return byTree;
}
