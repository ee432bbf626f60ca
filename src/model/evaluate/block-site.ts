import type { Code } from "../../frontend/facts/walk.js";
import type { Site } from "../symbols/site.js";
import { Frame } from "./frame.js";
import type { RoutineModel } from "./routine-model.js";
import { Routine } from "./routine.js";
import { execute } from "./statements.js";

/** For looking up names at a node of a routine, with the aliases and `using` of the blocks around it. */
export function siteAt(program: RoutineModel, routine: Routine, node: Code): Site {
  const frame = new Frame(program, routine);
  for (const statement of routine
    .ancestorsOf(node)
    .reverse()
    .flatMap((outer) => (outer.kind === "block" ? outer.body : [])))
    if ((statement.kind === "alias" || statement.kind === "using") && statement.start <= node.start)
      execute(frame, statement);
  return frame.siteAt(node);
}
