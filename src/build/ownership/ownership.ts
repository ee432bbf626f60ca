import { remembered } from "../../core/collections.js";
import { isLicenceFile, kindOfPath } from "../../core/paths.js";
import type { Disowned, UnreadPlace } from "../../core/report.js";
import type { Build } from "../build.js";
import { type FileTree, folderOf } from "../file-tree.js";
import { BuildReading } from "../reading.js";
import { hasGeneratorBanner } from "./generator-banner.js";
import { type Attributes, isAttributesFile, readAttributes } from "./linguist-attributes.js";
import { VendoredCode } from "./vendored-code.js";

/** The files besides C++ and build files that `Ownership` reads. */
export const isOwnershipFile = (path: string): boolean => isAttributesFile(path) || isLicenceFile(path);

/** Whose code each file is. What the repository says wins over what its files suggest. */
export class Ownership {
  /** Where a .gitattributes hit a bound. */
  readonly unread: UnreadPlace[];
  private readonly attributes: Map<string, Attributes>;
  private readonly vendored: VendoredCode;
  private readonly verdicts = new Map<string, Disowned | undefined>();
  private built: Set<string> | undefined;

  /**
   * `restored` has the names of the folders that the config takes back with `!vendor`. `banners` says whether a file has
   * a generator's banner, for those where that is known already.
   */
  constructor(
    private readonly files: FileTree,
    private readonly build: Build,
    restored: readonly string[] = [],
    private readonly banners: ReadonlyMap<string, boolean> = new Map(),
  ) {
    const reading = new BuildReading(files);
    this.attributes = readAttributes(reading);
    this.unread = reading.unread;
    this.vendored = new VendoredCode(files, build, restored);
  }

  /** For any file, a build file too. */
  isOurs(path: string): boolean {
    return this.of(path) === undefined;
  }

  /** Why a file is not the project's own, if it is not. */
  of(path: string): Disowned | undefined {
    return remembered(this.verdicts, path, () => this.judge(path));
  }

  private judge(path: string): Disowned | undefined {
    const { vendored, generated, documentation } = this.attributes.get(path) ?? {};
    const folder = folderOf(path);
    const declared = (kind: Disowned["kind"]): Disowned => ({ kind, folder, reason: ".gitattributes" });
    if (vendored && !this.vendored.isRestored(path)) return declared("vendored");
    if (generated) return declared("generated");
    if (documentation && !this.isBuilt(path)) return declared("documentation");
    const copied = vendored !== false && this.vendored.of(path);
    if (copied) return copied;
    if (generated === false) return undefined;
    const hasBanner = this.banners.get(path) ?? hasGeneratorBanner(this.files.textOf(path) ?? "");
    return hasBanner ? { kind: "generated", folder, reason: "a generator's banner" } : undefined;
  }

  /** Examples are often marked as documentation and built all the same. Their headers are seldom listed. */
  private isBuilt(path: string): boolean {
    this.built ??= new Set(
      this.build.targets.flatMap(({ sources }) => sources.flatMap(({ value }) => [value, folderOf(value)])),
    );
    return this.built.has(kindOfPath(path) === "source" ? path : folderOf(path));
  }
}
