import { contains, nodesOf } from "../../frontend/facts/walk.js";
import type { Event } from "../evaluate/event.js";
import type { Location } from "../files/source-file.js";

/** The `#pragma omp parallel` that has a team of threads run an event. */
export function parallelRegionOf({ routine: { file, head }, node }: Event): Location | undefined {
  const pragma = file.directivesIn({ start: head.code[0]?.start ?? node.start, end: node.start }).findLast((each) => {
    if (each.kind !== "other" || !/^pragma\s+omp\s+parallel\b(?!.*num_threads\s*\(\s*1\s*\))/.test(each.text))
      return false;
    const statement = nodesOf(head.code, "block", "loop", "expression").find(({ start }) => start > each.offset);
    return statement !== undefined && contains(statement, node);
  });
  return pragma && file.at({ start: pragma.offset, end: pragma.offset + 1 });
}
