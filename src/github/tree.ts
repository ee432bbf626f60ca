import { LRUCache } from "lru-cache";
import pMap from "p-map";
import type { Api } from "./api.js";
import { LimitError } from "./api-errors.js";

export interface TreeEntry {
  kind: "file" | "symlink" | "submodule";
  id: string;
  size: number;
}

/** By path. */
export type Tree = ReadonlyMap<string, TreeEntry>;

interface Listed {
  path: string;
  mode: string;
  type: string;
  sha: string;
  size?: number;
}

const KINDS: Record<string, TreeEntry["kind"]> = { "120000": "symlink", "160000": "submodule" };
const FOLDERS_AT_ONCE = 4;

const recentTrees = new LRUCache<string, Tree>({
  maxSize: 200_000,
  sizeCalculation: ({ size }) => size + 1,
  ttl: 3_600_000,
  ttlAutopurge: true,
});

/** Lists commits. The folders that a base and its head share are listed once. */
export class Trees {
  private readonly listings = new Map<string, Promise<Listed[]>>();

  constructor(
    private readonly api: Api,
    private readonly mostFiles: number,
  ) {}

  async at(commit: string): Promise<Tree> {
    const entries = await this.below(commit);
    return new Map(
      entries.map(({ path, mode, sha, size = 0 }) => [path, { kind: KINDS[mode] ?? "file", id: sha, size }]),
    );
  }

  /** For a commit that later reviews will list again, such as a merge base. `owner` keeps installations apart. */
  async rememberedAt(commit: string, owner: string): Promise<Tree> {
    const key = JSON.stringify([owner, this.api.repository, commit]);
    const tree = recentTrees.get(key) ?? (await this.at(commit));
    this.limit(tree.size);
    recentTrees.set(key, tree);
    return tree;
  }

  private below(id: string): Promise<Listed[]> {
    const listing = this.listings.get(id) ?? this.list(id);
    this.listings.set(id, listing);
    return listing;
  }

  private async list(tree_sha: string): Promise<Listed[]> {
    const route = "GET /repos/{owner}/{repo}/git/trees/{tree_sha}";
    const all = await this.api.request(route, { tree_sha, recursive: "1" });
    // A recursive listing is cut at 100,000 entries or 7 MB. Then each folder is asked for by itself.
    const { tree, truncated } = all.truncated ? await this.api.request(route, { tree_sha }) : all;
    if (truncated) throw new LimitError("A folder has more entries than GitHub will list.");
    const files: Listed[] = tree.filter(({ type }) => type !== "tree");
    const add = async (folder: Listed): Promise<void> => {
      const inside = await this.below(folder.sha);
      this.limit(files.length + inside.length);
      for (const entry of inside) files.push({ ...entry, path: `${folder.path}/${entry.path}` });
    };
    this.limit(files.length);
    await pMap(all.truncated ? tree.filter(({ type }) => type === "tree") : [], add, { concurrency: FOLDERS_AT_ONCE });
    return files;
  }

  private limit(count: number): void {
    if (count <= this.mostFiles) return;
    throw new LimitError(`The repository has more than ${this.mostFiles.toLocaleString("en-US")} files.`);
  }
}

/** Added, altered and deleted paths. Unlike GitHub's list of changed files, this has no end. */
export function changedPaths(base: Tree, head: Tree): Set<string> {
  const changed = new Set<string>();
  for (const [path, { id }] of head) if (base.get(path)?.id !== id) changed.add(path);
  for (const path of base.keys()) if (!head.has(path)) changed.add(path);
  return changed;
}

/** Old path to new path, for files that moved with their content unchanged. */
export function exactRenames(base: Tree, head: Tree): Map<string, string> {
  const added = new Map([...head].filter(([path]) => !base.has(path)).map(([path, { id }]) => [id, path]));
  const renames = new Map<string, string>();
  for (const [path, { id }] of base) {
    const renamed = head.has(path) ? undefined : added.get(id);
    if (renamed !== undefined) renames.set(path, renamed);
  }
  return renames;
}
