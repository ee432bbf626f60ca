import type { Routine } from "../../../model/evaluate/routine.js";
import { isMockPath } from "../../../model/guesses/file-roles.js";
import type { Program } from "../../../model/program.js";
import { isPure } from "./purity.js";

/** Whether some build of the caller may run other code than this body, which then says nothing of the call's effects. */
export function mayBeStandIn(program: Program, caller: Routine, { file, head: { definition } }: Routine): boolean {
  if (!definition) return false;
  const { symbol, fact } = definition;
  const rivals = symbol.definitions.filter((other) => other !== definition && !other.fact.templates);
  if (rivals.some((other) => !isPure(program, program.routines.ofFunction(other)))) return true;
  if (symbol.notes.some((note) => /weak/i.test(note))) return true;
  if (fact.condition && !caller.head.definition?.fact.condition) return true;
  if (file === caller.file) return false;
  const isChosenByMacro = file.isIncluded && file.includedBy.every(({ condition }) => condition);
  return isMockPath(file.path) || isChosenByMacro || !program.linkage.mayLinkTogether(caller.file, file);
}
