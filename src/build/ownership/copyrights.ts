import { groupBy, remembered } from "../../core/collections.js";
import { isLicenceFile } from "../../core/paths.js";
import { type FileTree, folderOf } from "../file-tree.js";
import { type Holder, holderNamed, holdersOfLicence, holdersOfSource, isSameHolder } from "./holders.js";

const SAMPLED_FILES = 100;
/** A name on fewer of the banners may be that of a copied file. */
const USUAL_SHARE = 0.2;
const MOST_HOLDERS = 200;

/** Whom a repository's licences and banners name. */
export class Copyrights {
  private readonly licences: Map<string, string[]>;
  private readonly ofLicences = new Map<string, Holder[]>();
  private readonly ofSources = new Map<string, Holder[]>();

  constructor(private readonly files: FileTree) {
    this.licences = groupBy(files.paths.filter(isLicenceFile), folderOf);
  }

  hasLicence(folder: string): boolean {
    return this.licences.has(folder);
  }

  ofLicenceIn(folder: string): Holder[] {
    return remembered(this.ofLicences, folder, () =>
      (this.licences.get(folder) ?? [])
        .flatMap((path) => holdersOfLicence(this.files.textOf(path) ?? ""))
        .slice(0, MOST_HOLDERS),
    );
  }

  ofSource(path: string): Holder[] {
    return remembered(this.ofSources, path, () => holdersOfSource(this.files.textOf(path) ?? ""));
  }

  /** The names that are usual in these sources' banners. */
  usualIn(sources: readonly string[]): Holder[] {
    const stride = Math.ceil(sources.length / SAMPLED_FILES);
    const banners = sources
      .filter((_, index) => index % stride === 0)
      .map((path) => this.ofSource(path))
      .filter((holders) => holders.length > 0);
    return [...groupBy(banners.flat(), (holder) => holder.join(" ")).values()]
      .flatMap((same) => (same.length >= banners.length * USUAL_SHARE ? same.slice(0, 1) : []))
      .slice(0, MOST_HOLDERS);
  }

  /** A test of whether the project's owner is among some holders. "The Tiles authors" own the project `tiles`. */
  ownerTest(folders: readonly string[], sources: readonly string[], names: readonly string[]): OwnerTest {
    const owners = [
      ...folders.flatMap((folder) => this.ofLicenceIn(folder)).slice(0, MOST_HOLDERS),
      ...this.usualIn(sources),
      ...names.slice(0, MOST_HOLDERS).map(holderNamed),
    ];
    return (holders) => holders.some((holder) => owners.some((owner) => isSameHolder(owner, holder)));
  }
}

export type OwnerTest = (holders: readonly Holder[]) => boolean;
