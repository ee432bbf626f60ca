import { hash } from "node:crypto";
import type { Build } from "../build/build.js";
import type { ResolvedLink, Target } from "../build/target.js";
import { isBuildFile } from "../core/paths.js";
import { versionOf } from "./code-version.js";
import { encodeRecord } from "./codec.js";
import type { OpenedFiles } from "./opened-files.js";
import type { BuildSettings } from "./settings.js";
import type { Store } from "./store.js";

/** Links can form a cycle, so a stored one has the index of its target. */
type StoredTarget = Omit<Target, "links"> & { links: (Omit<ResolvedLink, "target"> & { index?: number })[] };

interface StoredBuild extends Omit<Build, "targets"> {
  targets: StoredTarget[];
  /** The files that it was read from, and a hash of their contents. */
  sources: string[];
  digest: string;
}

export function storedTargets(targets: Target[]): StoredTarget[] {
  const indexes = new Map(targets.map((target, index) => [target, index]));
  return targets.map((each) => ({
    ...each,
    links: each.links.map(({ target, ...link }) => ({ ...link, index: target && indexes.get(target) })),
  }));
}

function restoredTargets(stored: StoredTarget[]): Target[] {
  const targets = stored.map((each): Target => ({ ...each, links: [] }));
  targets.forEach((target, at) => {
    for (const { index, ...link } of stored[at]?.links ?? [])
      target.links.push({ ...link, target: index === undefined ? undefined : targets[index] });
  });
  return targets;
}

/** Keeps a build for as long as the repository has the same paths, and the files that were read the same contents. */
export class BuildStore {
  constructor(
    private readonly store: Store,
    private readonly files: OpenedFiles,
    private readonly options: BuildSettings["buildOptions"],
  ) {}

  async read(): Promise<Build | undefined> {
    const stored = this.store.get<StoredBuild>(await this.key())?.data;
    if (!stored) return undefined;
    const { targets, sources, digest, ...rest } = stored;
    return digest === (await this.digestOf(sources)) ? { ...rest, targets: restoredTargets(targets) } : undefined;
  }

  async write(build: Build, sources: string[]): Promise<void> {
    const digest = await this.digestOf(sources);
    const stored: StoredBuild = { ...build, targets: storedTargets(build.targets), sources, digest };
    this.store.put(await this.key(), encodeRecord(stored));
  }

  private async key(): Promise<string> {
    const { paths } = this.files.tree;
    const inputs = [versionOf("reports"), this.options, paths, await this.digestOf(paths.filter(isBuildFile))];
    return `${hash("sha256", JSON.stringify(inputs))}.build`;
  }

  private async digestOf(paths: string[]): Promise<string> {
    const blobs = await this.files.open(paths);
    return hash("sha256", JSON.stringify(blobs.map(({ path, id }) => [path, id])));
  }
}
