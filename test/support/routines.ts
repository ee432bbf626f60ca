import type { Location } from "../../src/model/files/source-file.js";
import type { Program } from "../../src/model/program.js";
import { isEntry } from "../../src/model/symbols/scope-tree.js";
import { programOf } from "./project.js";

/** The first function of this name that has a body. */
export function routineNamed(program: Program, name: string) {
  const declarations = [...program.entries()].flatMap(
    (entry) => (isEntry(entry, "function") && entry.fact.name === name && program.entities.functionOf(entry)) || [],
  );
  return program.routines.ofFunction(declarations.find(({ isDefinition }) => isDefinition)!);
}

/** `path:line` of each written function that `probe` surely calls, also by way of an initializer or implicit member. */
export async function calledLines(fixture: string) {
  const parts = new Set([routineNamed(await programOf(fixture), "probe")]);
  const lines = new Set<string>();
  for (const part of parts) {
    for (const { callee } of part.eventsOf("call")) {
      if (callee?.head.definition) lines.add(lineOf(callee.location));
      else if (callee) parts.add(callee);
    }
  }
  return [...lines].sort();
}

export const lineOf = ({ file, start }: Location) => `${file.path}:${file.text.slice(0, start).split("\n").length}`;
