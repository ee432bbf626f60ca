import { posix } from "node:path";
import { groupBy, remembered } from "../../core/collections.js";

/** A repository often has its own `string.h` or `time.h`, which `<...>` does not mean. */
const SYSTEM_HEADER =
  /^(\w+|(sys|linux|netinet|arpa|bits)\/.*|(assert|ctype|dirent|dlfcn|endian|errno|error|fcntl|features|float|getopt|inttypes|io|limits|link|locale|malloc|math|memory|poll|process|pthread|regex|sched|semaphore|signal|std\w+|strings?|syslog|threads|time|unistd|wchar|windows)\.h)$/;

function sharedFolders(first: string, second: string): number {
  let shared = 0;
  for (let index = 0; index < first.length && first[index] === second[index]; index++) {
    if (first[index] === "/") shared++;
  }
  return shared;
}

/** Of several paths, those that share the most leading folders with `from`. */
export function nearest<Item>(from: string, items: readonly Item[], pathOf: (item: Item) => string): Item[] {
  const shares = items.map((item) => sharedFolders(from, pathOf(item)));
  const most = shares.reduce((a, b) => Math.max(a, b), 0);
  return items.filter((_, index) => shares[index] === most);
}

/** Finds included files with no include paths: beside the includer, else by the end of the path. */
export class IncludeResolver {
  private readonly paths: ReadonlySet<string>;
  private readonly byFileName: Map<string, string[]>;
  private readonly byEnding = new Map<string, string[]>();

  constructor(paths: readonly string[]) {
    this.paths = new Set(paths);
    this.byFileName = groupBy(paths.toSorted(), (path) => path.slice(path.lastIndexOf("/") + 1).toLowerCase());
  }

  /** No path for a header from outside, and several when the repository leaves it open. */
  resolve(from: string, target: string, angled: boolean): string[] {
    if (angled && SYSTEM_HEADER.test(target)) return [];
    const beside = this.beside(from, target, angled);
    if (beside) return [beside];
    const candidates = this.namesakes(target).filter((path) => path !== from);
    if (candidates.length < 2) return candidates;
    const closest = nearest(from, candidates, (path) => path);
    const fromAnAncestor = closest.filter((path) => from.startsWith(path.slice(0, -target.length)));
    return fromAnAncestor.length === 1 ? fromAnAncestor : closest;
  }

  /** Whether it takes the include folders to tell which file is meant. */
  isOpen(from: string, target: string, angled: boolean): boolean {
    if (angled && SYSTEM_HEADER.test(target)) return false;
    return !this.beside(from, target, angled) && this.namesakes(target).length > 1;
  }

  private beside(from: string, target: string, angled: boolean): string | undefined {
    const folder = from.slice(0, from.lastIndexOf("/") + 1);
    const path = target.includes("./") ? posix.join(folder, target) : folder + target;
    return !angled && this.paths.has(path) ? path : undefined;
  }

  private namesakes(target: string): string[] {
    return remembered(this.byEnding, target, () => this.endingIn(target));
  }

  private endingIn(target: string): string[] {
    const ending = `/${posix.normalize(target).replace(/^(\.\.\/)+/, "")}`;
    const namesakes = this.byFileName.get(posix.basename(ending).toLowerCase()) ?? [];
    const exact = namesakes.filter((path) => `/${path}`.endsWith(ending));
    // Code written on Windows or macOS may get the case wrong.
    return exact.length > 0
      ? exact
      : namesakes.filter((path) => `/${path}`.toLowerCase().endsWith(ending.toLowerCase()));
  }
}
