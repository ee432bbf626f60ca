import type { SourceFile } from "../../program/files/source-file.js";
import type { Program } from "../../program/program.js";
import type { Routine } from "../../program/routines/routine.js";
import type { Accessor } from "../../program/singletons/accessors.js";
import { promisesInstance, type Singleton, singletonsIn } from "../../program/singletons/singletons.js";

/** The classes that mean to have one object. Others merely offer a default one. */
export function trueSingletonsIn(program: Program, file: SourceFile): Singleton[] {
  return singletonsIn(program, file).filter(
    ({ isSole, accessor }) => accessor.gives !== "copy" && (isSole || promisesInstance(accessor.symbol.name)),
  );
}

/** The code that may call an accessor. */
export function clientsOf({ usage, includes }: Program, { symbol }: Accessor): Routine[] {
  return usage.routinesMentioning(symbol.name, (file) => includes.sees(file, symbol.first.file));
}
