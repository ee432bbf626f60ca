import type { Program } from "../../program/program.js";
import type { Routine } from "../../program/routines/routine.js";
import type { Accessor } from "../../program/singletons/accessors.js";
import { promisesInstance, type Singleton, singletonsIn } from "../../program/singletons/singletons.js";

/** The classes that mean to have one object. Others merely offer a default one. */
export function trueSingletons(program: Program): Singleton[] {
  return [...singletonsIn(program).values()].filter(
    ({ isSole, accessor }) => accessor.gives !== "copy" && (isSole || promisesInstance(accessor.symbol.name)),
  );
}

/** The code that may call an accessor. */
export function clientsOf({ usage, includes }: Program, { symbol }: Accessor): Routine[] {
  return usage.routinesMentioning(symbol.name, (file) => includes.surroundingsOf(file).has(symbol.first.file));
}
