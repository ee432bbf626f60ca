/** Whom a file is for: a library's users, or only the repository's own tests. */
import { isInside } from "../../build/file-tree.js";
import type { Target } from "../../build/target.js";
import type { SourceFile } from "../files/source-file.js";
import { isClientPath, isFuzzPath, isTestPath, isToolPath, mayBePrivateHeader } from "../guesses/file-roles.js";
import { FUZZ_ENTRY } from "../library/library-linkage.js";
import type { LinkModel } from "./link-model.js";
import { entryFiles } from "./programs.js";

const isHeader = ({ kind }: SourceFile): boolean => kind !== "source" && kind !== "foreign";

/** Whether the build installs a header for others to include. */
export const isInstalledHeader = ({ targets }: LinkModel, { path, kind }: SourceFile): boolean =>
  kind !== "source" && targets.build.installed.some((each) => each === path || isInside(each, path));

const definesFuzzEntry = (file: SourceFile): boolean =>
  file.declarations.some((fact) => fact.kind === "function" && fact.name === FUZZ_ENTRY && fact.body !== undefined);

/** Whether only tests, benchmarks and fuzzers hold a file. A library's header may have no other includer here. */
export function isHarnessFile(program: LinkModel, file: SourceFile): boolean {
  if (definesFuzzEntry(file)) return true;
  const holders = program.targets.of(file);
  if (holders.length === 0) return isTestPath(file.path);
  if (holders.some(({ target }) => !program.targets.isTest(target))) return false;
  return !isHeader(file) || isTestPath(file.path);
}

export const isFuzzerFile = (program: LinkModel, file: SourceFile): boolean =>
  definesFuzzEntry(file) || (isFuzzPath(file.path) && isHarnessFile(program, file));

/** Whether the repository's product is a library: it has no programs but tests, examples and tools. */
export function isLibraryRepository(program: LinkModel): boolean {
  return entryFiles(program).every(
    (file) => isClientPath(file.path) || isToolPath(file.path) || isHarnessFile(program, file),
  );
}

/** The headers that code outside the repository is meant to include. */
export function publicHeaders(program: LinkModel): Set<SourceFile> {
  const { files, targets } = program;
  const installed = files.filter((file) => isInstalledHeader(program, file));
  if (installed.length > 0) return new Set(installed);

  const isProduct = isLibraryRepository(program);
  const isOffered = (target: Target): boolean =>
    !["executable", "module"].includes(target.kind) && !targets.isTest(target) && (target.isInstalled || isProduct);
  const folders = targets.build.targets.filter(isOffered).flatMap(({ includeFolders }) => includeFolders);
  const own = files.filter(({ path }) => !isClientPath(path));
  const headers = own.filter(isHeader);
  const offered = headers.filter(({ path }) => folders.some(({ value }) => isInside(value, path)));
  // A target's folders include those that only its own sources search.
  const likely = (offered.length === 0 && isProduct ? headers : offered).filter(
    ({ path }) => !mayBePrivateHeader(path),
  );
  if (likely.length > 0) return new Set(likely);
  const isHeaderOnly = isProduct && headers.length === own.length;
  return new Set(isHeaderOnly ? headers : offered);
}
