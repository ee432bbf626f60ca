import type { SourceFile } from "../../model/files/source-file.js";
import type { Program } from "../../model/program.js";
import type { Routine } from "../../model/evaluate/routine.js";
import type { Accessor } from "../../model/singletons/accessors.js";
import { type Singleton, singletonsIn } from "../../model/singletons/singletons.js";
import { mayOfferValue } from "../../model/guesses/intent-names.js";

/** The classes that mean to have one object. Others merely offer a default one. */
export function trueSingletonsIn(program: Program, file: SourceFile): Singleton[] {
  return singletonsIn(program, file).filter(
    ({ isSole, accessor }) => accessor.gives !== "copy" && (isSole || !mayOfferValue(accessor.symbol.name)),
  );
}

/** The code that may call an accessor. */
export function clientsOf({ usage, includes }: Program, { symbol }: Accessor): Routine[] {
  return usage.routinesMentioning(symbol.name, (file) => includes.sees(file, symbol.first.file));
}
