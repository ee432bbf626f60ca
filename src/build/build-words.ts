import { isBuildFile, isDoxygenFile } from "../core/paths.js";
import type { Build } from "./build.js";
import { type FileTree, folderOf, foldersAbove } from "./file-tree.js";

const WORD = /\w+/g;

/** A template's `#cmakedefine` is no comment. */
const COMMENT = /^[ \t]*#(?![ \t]*(\w*define|undef|if)).*/gm;
/** A compiler's flag runs into its value, as in `-DNAME`. */
const FLAG = /-[DU](?=\w)|(?<![\w.})])\/D(?=\w)/g;

const codeOf = (text: string): string => text.replace(COMMENT, "").replace(FLAG, " ");

/** What build files say, whether or not a reader understood it. A word that none has plays no part in any build. */
export class BuildWords {
  private built: Set<string> | undefined;
  private folders: Set<string> | undefined;
  private documented: Set<string> | undefined;

  constructor(
    private readonly files: FileTree,
    private readonly build: Build,
  ) {}

  has(word: string): boolean {
    this.built ??= this.wordsIn(
      [
        ...this.files.paths.filter((path) => isBuildFile(path) && !isDoxygenFile(path)),
        ...this.build.configuredFiles.map(({ template }) => template),
      ],
      codeOf,
    );
    return this.built.has(word);
  }

  /** The closest folder above a file that has a build file, or else the root. */
  nearestBuildFolder(path: string): string {
    const folders = (this.folders ??= new Set(this.files.paths.filter(isBuildFile).map(folderOf)));
    return foldersAbove(path).findLast((folder) => folders.has(folder)) ?? "";
  }

  /** Whether Doxygen is told to define a macro. */
  isDocumented(name: string): boolean {
    this.documented ??= this.wordsIn(this.files.paths.filter(isDoxygenFile), (text) =>
      (text.replaceAll("\\\n", " ").match(/^PREDEFINED[ \t]*\+?=.*/gm) ?? []).join(" "),
    );
    return this.documented.has(name);
  }

  private wordsIn(paths: string[], relevant: (text: string) => string): Set<string> {
    return new Set(paths.flatMap((path) => relevant(this.files.textOf(path) ?? "").match(WORD) ?? []));
  }
}
