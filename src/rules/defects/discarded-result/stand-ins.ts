import { only } from "../../../core/collections.js";
import type { Routine } from "../../../model/evaluate/routine.js";
import { isMockPath } from "../../../model/guesses/file-roles.js";
import type { Program } from "../../../model/program.js";
import { isPure } from "./purity.js";
import { resultsOf } from "./rewriting.js";

/** `return Status::Unimplemented;` and the like compute nothing, and stand for code that is yet to be written. */
function isPlaceholder(routine: Routine): boolean {
  const block = routine.head.definition?.body?.block;
  const result = block && only(resultsOf(block));
  return result?.kind === "name" && routine.typeAt(result).kind === "enum" && !routine.variableNamedBy(result);
}

/** Whether some build of the caller may run other code than this body, which then says nothing of the call's effects. */
export function mayBeStandIn(program: Program, caller: Routine, callee: Routine): boolean {
  const {
    file,
    head: { definition },
  } = callee;
  if (!definition) return false;
  const { symbol, fact } = definition;
  if (isPlaceholder(callee)) return true;
  const rivals = symbol.definitions.filter((other) => other !== definition && !other.fact.templates);
  if (rivals.some((other) => !isPure(program, program.routines.ofFunction(other)))) return true;
  if (symbol.notes.some((note) => /weak/i.test(note))) return true;
  if (fact.condition && !caller.head.definition?.fact.condition) return true;
  if (file === caller.file) return false;
  const isChosenByMacro = file.isIncluded && file.includedBy.every(({ condition }) => condition);
  return isMockPath(file.path) || isChosenByMacro || !program.linkage.mayLinkTogether(caller.file, file);
}
