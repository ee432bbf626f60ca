import type { Expression } from "../../frontend/facts/code.js";
import { calledName, ownNodes, withoutMove } from "../../frontend/facts/expression-shapes.js";
import type { Routine } from "../../model/evaluate/routine.js";
import { FACTORIES } from "../../model/library/library-functions.js";
import { isPointerLike } from "../../model/library/library-types.js";
import type { Program } from "../../model/program.js";
import { every, summarized } from "../../model/summaries/fixed-point.js";
import { initialArgumentsOf } from "../../model/usage/variables.js";

/** The functions whose result a pointer is. None if it is made on the spot, and undefined if it may be null. */
function sourcesOf(program: Program, routine: Routine, written: Expression): Routine[] | undefined {
  const node = withoutMove(written);
  const allOf = (parts: Expression[]): Routine[] | undefined => {
    const sources = parts.map((part) => sourcesOf(program, routine, part));
    return parts.length > 0 && sources.every((each) => each !== undefined) ? sources.flat() : undefined;
  };
  switch (node.kind) {
    case "new":
      return node.placement ? undefined : [];
    case "unary":
      return node.op === "&" ? [] : undefined;
    case "literal":
      return node.type === "string" ? [] : undefined;
    case "cast":
      return node.style === "dynamic_cast" ? undefined : allOf([node.operand]);
    case "conditional":
      return allOf([node.then, node.else]);
    case "construct":
      return allOf(node.args.slice(0, 1));
    case "call": {
      const call = routine.callAt(node);
      if (call?.callee && !call.constructs) return [call.callee];
      if (FACTORIES.has(calledName(node) ?? "")) return [];
      return call?.constructs && isPointerLike(call.constructs) ? allOf(node.args.slice(0, 1)) : undefined;
    }
    case "name": {
      const local = routine.variableNamedBy(node);
      if (local?.kind !== "local" || local.location.start > node.start) return undefined;
      const isReassigned = program.usage.accessesOf(local).some(({ assigned, place }) => assigned && !place.path[0]);
      const [first] = initialArgumentsOf(local);
      return isReassigned || !first || first.end >= node.end ? undefined : allOf([first]);
    }
    default:
      return undefined;
  }
}

const neverReturnsNull = summarized<Program, Routine, boolean>(true, function* (program, routine) {
  const returns = routine.head.code.flatMap((code) => ownNodes(code, "return"));
  const sources = returns.map(({ value }) => value && sourcesOf(program, routine, value));
  return returns.length > 0 && sources.every((each) => each !== undefined) && (yield* every(sources.flat()));
});

/** Whether the code shows that a pointer is to some object. What outside code returns may be null. */
export function isNeverNull(program: Program, routine: Routine, pointer: Expression): boolean {
  return sourcesOf(program, routine, pointer)?.every((source) => neverReturnsNull(program, source)) ?? false;
}
