import type { Node } from "../../frontend/facts/code.js";
import { destroy } from "./construction.js";
import type { Value } from "./event.js";
import type { Frame } from "./frame.js";

/** Notes an object that an expression has just made, to be destroyed at the end of the full expression. */
export function addTemporary(frame: Frame, { type }: Value, node: Node): void {
  if (type.kind === "class" && frame.program.classes.hasWrittenDestructor(type))
    frame.temporaries.push({ type, node, context: frame.context });
}

/** The object that an expression made lives on: it is what is being initialized, or a reference keeps it. */
export function keepTemporary(frame: Frame, node: Node): boolean {
  const index = frame.temporaries.findLastIndex((each) => each.node === node);
  return index >= 0 && frame.temporaries.splice(index, 1).length > 0;
}

/** Ends a full expression. A temporary that was made under a condition is destroyed under it. */
export function endTemporaries(frame: Frame): void {
  const { context, temporaries } = frame;
  for (let each; (each = temporaries.pop());) {
    frame.context = each.context;
    // The node is a copy, so that the call of the destructor is not taken for the expression's own.
    destroy(frame, { type: each.type }, { start: each.node.start, end: each.node.end, inMacro: each.node.inMacro });
  }
  frame.context = context;
}
