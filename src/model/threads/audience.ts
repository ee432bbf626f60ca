/** Whom code is for: tests, the repository's own programs, or a library's users. */
import type { Target } from "../../build/target.js";
import type { Routine } from "../evaluate/routine.js";
import type { SourceFile } from "../files/source-file.js";
import { isClientPath, isDetailPath, isTestPath, mayBePrivateHeader } from "../guesses/file-roles.js";
import { FIRMWARE_ENTRY, MUTEX_WORDS } from "../library/library-threads.js";
import type { LifetimeModel } from "../lifetime/lifetime-model.js";
import { linkGraphOf } from "../linking/binaries.js";
import type { LinkModel } from "../linking/link-model.js";
import { entryFiles, isEntryFile } from "../linking/programs.js";
import { memoized } from "../reuse/memo.js";
import { isGuiApplication } from "./main-thread.js";
import { showsThreads } from "./thread-candidates.js";

const isLibrary = ({ kind }: Target): boolean => kind === "static" || kind === "shared";

export function isTestCode({ targets }: LinkModel, file: SourceFile): boolean {
  const own = targets.of(file);
  if (own.length > 0 && file.isUnit) return own.every(({ target }) => targets.isTest(target)) || isTestPath(file.path);
  return isTestPath(file.path);
}

/** Whether threads that start in one file say anything of the code in another. A test's say nothing of the product. */
export const threadsCountFor = (program: LinkModel, starter: SourceFile, subject: SourceFile): boolean =>
  (isTestCode(program, subject) || !isTestCode(program, starter)) && program.linkage.mayLinkTogether(starter, subject);

/** A program is a test or an example if the file with its `main` is one. */
function isProduct(program: LinkModel, target: Target): boolean {
  if (target.kind !== "executable" || program.targets.isTest(target)) return false;
  const paths = target.sources.map(({ value }) => value);
  const entries = paths.filter((path) => isEntryFile(program, path));
  return !(entries.length > 0 ? entries : paths).every(isClientPath);
}

const hasProduct = (program: LinkModel): boolean =>
  entryFiles(program).some(({ path }) => !isClientPath(path)) ||
  program.mentions.filesWithWord(FIRMWARE_ENTRY).some(({ path }) => !isClientPath(path));

/** Whether a file is part of a library that no program of the repository uses, tests and examples aside. */
export const isForOthers = memoized((program: LinkModel, file: SourceFile): boolean => {
  if (isClientPath(file.path)) return false;
  const users = program.targets.of(file).flatMap(({ target }) => [...program.own(linkGraphOf).usersOf(target)]);
  return users.length > 0 ? !users.some((user) => isProduct(program, user)) : !hasProduct(program);
});

/** An application may install its headers for plug-ins, but no library then has its code. */
function isOnlyInPrograms(program: LinkModel, file: SourceFile): boolean {
  const own = file.isUnit ? program.targets.of(file) : [];
  const holders = own.flatMap(({ target }) => [...program.own(linkGraphOf).holdersOf(target)]);
  return holders.some((each) => isProduct(program, each)) && !holders.some(isLibrary);
}

/** Whether a file is part of a library that has threads of its own, so that its users may call it from theirs. */
export const isInThreadedLibrary = (program: LinkModel, file: SourceFile): boolean =>
  program.targets
    .of(file)
    .some(({ target }) => target.kind === "shared" || (isLibrary(target) && target.isInstalled)) &&
  isBuiltWithThreads(program, file);

/** Whether a library's users can call a function. */
export function isPublicInterface(program: LifetimeModel, { head: { definition, parent }, file }: Routine): boolean {
  if (!definition || parent || definition.symbol.isInternal || isClientPath(file.path)) return false;
  const { first, declarations } = definition.symbol;
  if (first.fact.access === "private" || first.fact.access === "protected") return false;
  const members = first.symbol.parent.kind === "class" ? program.classes.functionsOf(first.symbol.parent) : [];
  const units = [file, ...members.flatMap(({ symbol }) => symbol.definitions.map((each) => each.file))];
  if (units.some((unit) => isOnlyInPrograms(program, unit))) return false;
  const headers = declarations
    .map((each) => each.file)
    .filter(({ kind, path }) => kind === "header" && !isDetailPath(path));
  if (headers.some((header) => program.built.isInstalled(header))) return true;
  // A shared library is there for any program to load, unless it is only a part of an application with windows.
  const isShared = program.targets.of(file).some(({ target }) => target.kind === "shared");
  if (!isForOthers(program, file) && (!isShared || isGuiApplication(program))) return false;
  const hasPublicFolder = program.own(hasPublicHeaders);
  return headers.some(({ path }) => !hasPublicFolder || !mayBePrivateHeader(path));
}

const hasPublicHeaders = ({ files }: LinkModel): boolean =>
  files.some(({ path }) => !mayBePrivateHeader(path) && !isClientPath(path));

/** Whether a file may be part of a library, and one that has threads or locks of its own. */
export const isBuiltWithThreads = memoized((program: LinkModel, file: SourceFile): boolean => {
  const { targets, files } = program;
  const libraries = targets.of(file).flatMap(({ target }) => (target.kind === "executable" ? [] : target));
  if (file.isUnit && libraries.length === 0 && targets.of(file).length > 0) return false;
  const parts = new Set(libraries.flatMap((target) => [...program.own(linkGraphOf).needsOf(target)]));
  const isPart = (other: SourceFile): boolean =>
    !isClientPath(other.path) && (parts.size === 0 || targets.of(other).some(({ target }) => parts.has(target)));
  return MUTEX_WORDS.some((word) => file.hasWord(word)) || files.some((other) => showsThreads(other) && isPart(other));
});
