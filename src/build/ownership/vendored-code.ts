import { posix } from "node:path";
import { groupBy, remembered, unique } from "../../core/collections.js";
import { kindOfPath, VENDORED_FOLDERS } from "../../core/paths.js";
import type { Disowned } from "../../core/report.js";
import type { Build } from "../build.js";
import { type FileTree, folderOf, foldersAbove } from "../file-tree.js";
import type { Target } from "../target.js";
import { Copyrights, type OwnerTest } from "./copyrights.js";

const OWN_BUILD_FILES = ["configure.ac", "MODULE.bazel", "WORKSPACE", "WORKSPACE.bazel"];
const INCLUDE = /^[ \t]*#[ \t]*include[ \t]*["<]([^">\n]+)[">]/gm;

const nameOf = (path: string): string => posix.basename(path);
const stemOf = (path: string): string => path.replace(/\.[^./]*$/, "");
const isCode = (path: string): boolean => kindOfPath(path) !== undefined;

/** Tells copies of other people's code by their licences, their folders' names and how the build takes them in. */
export class VendoredCode {
  private readonly copyrights: Copyrights;
  private readonly projectFolders: Set<string>;
  private readonly bundled = new Map<string, boolean>();
  private dependentFolders: Set<string> | undefined;
  private knownOwner: OwnerTest | undefined;
  private claims: { sources: Set<string>; folders: Set<string>; stems: Set<string> } | undefined;
  private plain: { paths: string[]; byName: Map<string, string[]> } | undefined;

  /** The folders named in `restored` are ours, whatever their name or licence. */
  constructor(
    private readonly files: FileTree,
    private readonly build: Build,
    private readonly restored: readonly string[],
  ) {
    this.copyrights = new Copyrights(files);
    const rootFolders = build.roots.map(({ path }) => folderOf(path));
    this.projectFolders = new Set([...rootFolders, ...build.projects.map(({ folder }) => folder)]);
  }

  isRestored(path: string): boolean {
    return foldersAbove(path).some((folder) => this.restored.includes(nameOf(folder)));
  }

  of(path: string): Disowned | undefined {
    const usual = this.usualFolderOf(path);
    if (usual && !this.isClaimed(path)) return { kind: "vendored", folder: usual, reason: "the folder's name" };
    const project = !this.isRestored(path) && foldersAbove(path).find((folder) => this.isBundled(folder));
    return project ? { kind: "vendored", folder: project, reason: "another owner's licence" } : undefined;
  }

  private usualFolderOf(path: string): string | undefined {
    const isUsual = (name: string): boolean => VENDORED_FOLDERS.includes(name) && !this.restored.includes(name);
    return foldersAbove(path).find((folder) => isUsual(nameOf(folder)));
  }

  /** Neither a folder's name nor a licence casts doubt on it. */
  private isPlain(path: string): boolean {
    return !this.usualFolderOf(path) && !foldersAbove(path).some((folder) => this.copyrights.hasLicence(folder));
  }

  private get plainCode(): NonNullable<typeof this.plain> {
    if (this.plain) return this.plain;
    const paths = this.files.paths.filter((path) => isCode(path) && this.isPlain(path));
    return (this.plain = { paths, byName: groupBy(paths, nameOf) });
  }

  private get namesOwner(): OwnerTest {
    if (this.knownOwner) return this.knownOwner;
    const { paths } = this.plainCode;
    // With no code of its own around them, the outermost projects are the repository's parts.
    const code = paths.length > 0 ? [] : this.files.paths.filter((path) => isCode(path) && !this.usualFolderOf(path));
    const parts = unique(code.flatMap((path) => foldersAbove(path).find((at) => this.copyrights.hasLicence(at)) ?? []));
    const names = this.build.projects.flatMap(({ name, folder }) => (folder === "" ? [name] : []));
    return (this.knownOwner = this.copyrights.ownerTest(["", ...parts], [...paths, ...code], names));
  }

  /** Another owner's library, which ours uses and which does not use ours. */
  private isBundled(folder: string): boolean {
    if (!this.copyrights.hasLicence(folder)) return false;
    return remembered(this.bundled, folder, () => {
      const code = this.files.filesUnder(folder).filter(isCode);
      const named = this.copyrights.ofLicenceIn(folder);
      // Some licences, such as Apache's, name nobody.
      const holders = named.length > 0 ? named : this.copyrights.usualIn(code);
      if (holders.length === 0 || this.namesOwner(holders)) return false;
      if (this.linksToOurs(folder)) return false;
      return this.hasOwnBuild(folder) || !this.includesOurs(code);
    });
  }

  private hasOwnBuild(folder: string): boolean {
    return this.projectFolders.has(folder) || OWN_BUILD_FILES.some((name) => this.files.isFile(`${folder}/${name}`));
  }

  /** Whether a target that is declared in the folder links to code that is plainly ours. */
  private linksToOurs(folder: string): boolean {
    if (!this.dependentFolders) {
      const { targets } = this.build;
      const ours = new Set(targets.filter(({ sources }) => sources.some(({ value }) => this.isPlain(value))));
      const users = targets.filter(({ links }) => links.some(({ target }) => target && ours.has(target)));
      this.dependentFolders = new Set(users.flatMap(({ at }) => foldersAbove(at.path)));
    }
    return this.dependentFolders.has(folder);
  }

  private includesOurs(code: readonly string[]): boolean {
    const ownNames = new Set(code.map(nameOf));
    const isOurs = (included: string): boolean =>
      !ownNames.has(nameOf(included)) &&
      (this.plainCode.byName.get(nameOf(included)) ?? []).some(
        (path) => included.startsWith(".") || `/${path}`.endsWith(`/${included}`),
      );
    return code.some((path) =>
      [...(this.files.textOf(path) ?? "").matchAll(INCLUDE)].some(([, included = ""]) => isOurs(included)),
    );
  }

  /** In a folder of a usual name: a source that the project lists as its own, or a header that goes with one. */
  private isClaimed(path: string): boolean {
    const { sources, folders, stems } = (this.claims ??= this.findClaims());
    if (sources.has(path)) return true;
    const goesWithOne = folders.has(folderOf(path)) || stems.has(this.stemInUsualFolder(path));
    return kindOfPath(path) !== "source" && goesWithOne && !this.bearsOtherName(path);
  }

  /** `src/external/rates.cpp` and `include/external/rates.h` have the same. */
  private stemInUsualFolder(path: string): string {
    return stemOf(path.slice(folderOf(this.usualFolderOf(path) ?? "").length)).replace(/^\//, "");
  }

  private findClaims(): NonNullable<typeof this.claims> {
    const listed = this.build.targets
      .filter((target) => this.isOurTarget(target))
      .flatMap(({ sources }) => sources.map(({ value }) => value));
    const namesakes = groupBy(this.files.paths.filter(isCode), stemOf);
    // A library often has its notice in the header alone.
    const sources = unique(listed).filter(
      (path) =>
        kindOfPath(path) === "source" &&
        this.usualFolderOf(path) &&
        !namesakes.get(stemOf(path))?.some((each) => this.bearsOtherName(each)),
    );
    const stems = sources.map((path) => this.stemInUsualFolder(path));
    return { sources: new Set(sources), folders: new Set(sources.map(folderOf)), stems: new Set(stems) };
  }

  private isOurTarget(target: Target): boolean {
    const project = foldersAbove(target.at.path).findLast((folder) => this.projectFolders.has(folder));
    if (!project || this.linksToOurs(project)) return true;
    return !this.usualFolderOf(`${project}/`) && !this.isBundled(project);
  }

  /** For a file in a folder of a usual name, where any licence that is not plainly ours is somebody else's. */
  private bearsOtherName(path: string): boolean {
    const depth = this.usualFolderOf(path)?.length ?? 0;
    const licensed = foldersAbove(path).filter((at) => at.length >= depth && this.copyrights.hasLicence(at));
    if (licensed.some((folder) => !this.namesOwner(this.copyrights.ofLicenceIn(folder)))) return true;
    const holders = this.copyrights.ofSource(path);
    return holders.length > 0 && !this.namesOwner(holders);
  }
}
