import { append, remembered } from "../../core/collections.js";
import type { Program } from "../program.js";

const known = new WeakMap<Program, Map<string, string[]>>();

/** For each alias of a named type, the last part of what it stands for. Nothing is looked up, so namesakes merge. */
export function aliasedNames(program: Program): ReadonlyMap<string, string[]> {
  return remembered(known, program, () => {
    const targets = new Map<string, string[]>();
    for (const { facts } of program.files)
      for (const fact of facts.declarations)
        if (fact.kind === "alias" && fact.type.kind === "named") append(targets, fact.name, fact.type.name.name);
    return targets;
  });
}
