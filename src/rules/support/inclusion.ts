import type { SourceFile } from "../../model/files/source-file.js";
import type { Program } from "../../model/program.js";
import type { Step } from "../rule.js";
import { endOfLine } from "./editing.js";
import { code } from "./wording.js";

/** For each unit, the `#include` by which it gets a header. */
export function includeSteps(program: Program, header: SourceFile, units: SourceFile[]): Step[] {
  return units.flatMap((unit, index) => {
    const include =
      unit.includes.find(({ to }) => to === header) ??
      unit.includes.find(({ to }) => program.includes.closureOf(to).has(header));
    if (!include) return [];
    const at = unit.at({ start: include.offset, end: endOfLine(unit, include.offset) - 1 });
    const way = include.to === header ? "" : `, through ${code(include.to.path)}`;
    return { at, note: `${index === 0 ? "this translation unit gets a copy" : "this one gets another"}${way}` };
  });
}
