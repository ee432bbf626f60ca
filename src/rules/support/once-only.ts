import { calledName } from "../../frontend/facts/expression-shapes.js";
import { nodesOf } from "../../frontend/facts/walk.js";
import { wordSet } from "../../frontend/syntax/keywords.js";
import type { EventOf, Variable } from "../../model/evaluate/event.js";
import type { Routine } from "../../model/evaluate/routine.js";
import { isPointerLike, isWatchingPointer } from "../../model/library/library-types.js";
import type { Program } from "../../model/program.js";
import { isTemplated } from "../../model/symbols/site.js";
import { typeKey } from "../../model/symbols/type.js";
import type { LazyInitialization } from "../../model/threads/lazy-initialization.js";
import { methodCallOn } from "../../model/usage/surroundings.js";
import { isNeverNull } from "./never-null.js";

const MAY_EMPTY = wordSet("swap exchange release reset take detach clear");

/** Whether a use of the variable itself may leave it unset. */
function mayEmpty(access: EventOf<"access">): boolean {
  const call = methodCallOn(access) ?? access.routine.parentOf(access.node);
  const isOnPointee =
    call?.kind === "call" && call.callee.kind === "member" && call.callee.arrow && methodCallOn(access);
  return access.mode !== "read" || (call?.kind === "call" && !isOnPointee && MAY_EMPTY.has(calledName(call) ?? ""));
}

/** Each instance of a template, and each unit's copy of a `static` function, would get a flag of its own. */
function hasManyCopies({ routine }: LazyInitialization, variable: Variable): boolean {
  const definition = routine.outermost.head.definition;
  if (!definition || variable.kind === "local") return false;
  if (definition.symbol.isInternal && definition.file.isIncluded && !variable.isInternal) return true;
  const owner = definition.symbol.parent;
  const isMemberTemplate = definition.symbol.first.fact.templates !== undefined;
  return isMemberTemplate || (isTemplated(definition, owner) && variable.parent !== owner);
}

/** Whether the check can pass only once, so that code which never checks again does the same. */
export function canRunOnce(program: Program, lazy: LazyInitialization, variable: Variable): boolean {
  const { type, write, value } = lazy;
  // What a weak pointer watches is made again whenever its last owner has gone.
  if (isWatchingPointer(type) || hasManyCopies(lazy, variable)) return false;
  // An attempt that gives null is made again by the next call.
  const isEmplaced = value.kind === "call" && value === methodCallOn(write);
  const mayBeEmpty = isPointerLike(type) || typeKey(write.routine.typeAt(value)) === typeKey(type);
  if (!lazy.isFlag && type.kind !== "enum" && !isEmplaced && mayBeEmpty && !isNeverNull(program, write.routine, value))
    return false;
  if (variable.kind === "variable" && program.mentions.unreadFiles(variable.name).some(program.usage.canSee(variable)))
    return false;
  const isMovedFrom = (routine: Routine): boolean =>
    nodesOf(routine.head.code, "call").some(
      (call) => calledName(call) === "move" && call.args.some((each) => routine.variableNamedBy(each) === variable),
    );
  if (type.kind !== "pointer" && program.usage.routinesUsing(variable).some(isMovedFrom)) return false;
  return !program.usage
    .accessesOf(variable)
    .some((access) => access.node !== write.node && access.place.path.length === 0 && mayEmpty(access));
}
