import type { Program } from "../../src/model/program.js";
import { isEntry } from "../../src/model/symbols/scope-tree.js";

/** The first function of this name that has a body. */
export function routineNamed(program: Program, name: string) {
  const declarations = [...program.entries()].flatMap(
    (entry) => (isEntry(entry, "function") && entry.fact.name === name && program.entities.functionOf(entry)) || [],
  );
  return program.routines.ofFunction(declarations.find(({ isDefinition }) => isDefinition)!);
}
