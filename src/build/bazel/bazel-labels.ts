import { type FileTree, folderOf, pathFrom } from "../file-tree.js";

export const WORKSPACE_FILES = ["MODULE.bazel", "WORKSPACE.bazel", "WORKSPACE"];
export const BUILD_FILES = ["BUILD.bazel", "BUILD"];

export const fileAmong = (names: readonly string[], folder: string, files: FileTree): string | undefined =>
  names.map((name) => (folder ? `${folder}/${name}` : name)).find((path) => files.isFile(path));

/** The nearest folder above a path that holds one of the files. */
export function folderWith(names: readonly string[], path: string, files: FileTree): string | undefined {
  for (let folder = folderOf(path); ; folder = folderOf(folder)) {
    if (fileAmong(names, folder, files)) return folder;
    if (folder === "") return undefined;
  }
}

export class Workspace {
  /** `names` are those by which it may call itself, as in `@name//pkg:target`. */
  constructor(
    readonly folder: string,
    private readonly names: readonly string[],
  ) {}

  /** The package that a file of the repository is in, if the file is beside its BUILD file. */
  packageOf(path: string): string {
    return folderOf(this.folder ? path.slice(this.folder.length + 1) : path);
  }

  /** As `//pkg:name`, or as `@repo//pkg:name` for another repository's. */
  label(written: string, inPackage: string): string {
    const [, repository = "", rest = written] = /^@@?([^/]*)(.*)$/s.exec(written) ?? [];
    if (written.startsWith("@") && rest === "") return this.label(`@${repository}//:${repository}`, inPackage);
    if (!rest.startsWith("//")) return `//${inPackage}:${rest.replace(/^:/, "")}`;
    const full = rest.includes(":") ? rest : `${rest}:${rest.slice(rest.lastIndexOf("/") + 1)}`;
    return repository === "" || this.names.includes(repository) ? full : `@${repository}${full}`;
  }

  /** Where the file with a label would be. */
  pathOf(label: string): string | undefined {
    return label.startsWith("//") ? pathFrom(this.folder, `./${label.slice(2).replace(":", "/")}`) : undefined;
  }
}
