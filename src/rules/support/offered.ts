import { isClientPath } from "../../model/guesses/file-roles.js";
import { entryFiles } from "../../model/linking/programs.js";
import type { Program } from "../../model/program.js";
import type { FunctionSymbol } from "../../model/symbols/symbols.js";

/** Whether programs that we cannot see may call it. With no build, code that has no program of its own is a library. */
export function isOffered(program: Program, symbol: FunctionSymbol | undefined): boolean {
  if (!symbol || symbol.first.fact.access === "private") return false;
  if (program.built.isPublic(symbol.first.file)) return true;
  if (symbol.isInternal || program.targets.build.targets.length > 0) return false;
  return entryFiles(program).every(({ path }) => isClientPath(path) && !symbol.first.file.isUnit);
}
