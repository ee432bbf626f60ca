import { posix } from "node:path";
import { isByDefault, type Target } from "../../build/target.js";
import type { FileModel } from "../files/file-model.js";
import type { SourceFile } from "../files/source-file.js";
import { mayNameLibraryOf } from "../guesses/file-roles.js";
import { survey } from "../reuse/question.js";
import { linkGraphOf } from "./binaries.js";

function surelyLacks(program: FileModel, executable: Target, file: SourceFile): boolean {
  const holders = program.targets.of(file).map(({ target }) => target);
  const names = [...holders.map(({ name }) => name), ...posix.dirname(file.path).split("/")];
  return [...program.own(linkGraphOf).needsOf(executable)].every(
    (needed) =>
      !needed.isOpenEnded &&
      !holders.includes(needed) &&
      !needed.links.some(({ target, value }) => !target && mayNameLibraryOf(value, names)),
  );
}

/** The key is the path of a unit and those of some files, with a NUL between each two. */
const lacking = survey("executable lacking", (program: FileModel) => (key): string | undefined => {
  const [unit, ...files] = key.split("\0").flatMap((path) => program.includes.fileAt(path) ?? []);
  return (unit ? program.targets.of(unit) : []).find(
    ({ target, presence }) =>
      target.kind === "executable" &&
      isByDefault(presence) &&
      files.every((file) => surelyLacks(program, target, file)),
  )?.target.name;
});

/** The name of an executable of the default build that compiles the unit, and links none of the files. */
export const executableLacking = (program: FileModel, unit: SourceFile, files: SourceFile[]): string | undefined =>
  lacking(program, [unit, ...files].map(({ path }) => path).join("\0"));
