/** Which calls free or close what a variable holds. */
import type { Event, Local } from "../../../model/evaluate/event.js";
import { Routine } from "../../../model/evaluate/routine.js";
import type { Expression, ExpressionOf } from "../../../frontend/facts/code.js";
import { withoutCasts } from "../../../frontend/facts/expression-shapes.js";
import { nodesOf } from "../../../frontend/facts/walk.js";
import { FixedPoint, type Fold, some } from "../../../model/summaries/fixed-point.js";
import { roleOf } from "../../../model/library/library-types.js";
import { RELEASE_FUNCTIONS } from "../../../model/library/library-effects.js";
import { bareName } from "../../../model/library/library-functions.js";
import type { Program } from "../../../model/program.js";

/** A pointer or handle in a variable, or a member function in place of its `this`. */
type Handle = Local | Routine;

/** The handle that an expression is, as in `p`, `(void*)p`, `&reference` and `this`. */
function handleNamedBy(routine: Routine, written: Expression | undefined): Handle | undefined {
  const node = written && withoutCasts(written);
  if (node?.kind === "this") return routine;
  const variable = node && routine.variableNamedBy(node.kind === "unary" && node.op === "&" ? node.operand : node);
  return variable?.kind === "local" ? variable : undefined;
}

/** `if (file) fclose(file);` is as good as unconditional. A test of a member, such as a count of references, is not. */
export const onlyTestsForNull = (routine: Routine, test: Expression, handle: Handle): boolean =>
  nodesOf(test, "member").length === 0 &&
  nodesOf(test, "name").every((name) => routine.variableNamedBy(name) === handle || name.name === "NULL");

/** Whether an event releases a handle. It asks the same of the callee that it hands the handle to. */
function* releasesBy(event: Event, handle: Handle): Fold<Handle, boolean> {
  const written = event.node as Partial<ExpressionOf<"call">> & { operand?: Expression };
  const isIt = (node: Expression | undefined): boolean => handleNamedBy(event.routine, node) === handle;
  if (event.kind !== "call") return event.kind === "delete" && isIt(written.operand);
  const { callee, external, receiver, name } = event;
  const isImplicitObject =
    handle === event.routine && receiver?.place?.root === "this" && receiver.place.path.length === 0;
  const isReceiver = written.callee?.kind === "member" ? isIt(written.callee.object) : isImplicitObject;
  if (!callee && receiver) return isReceiver && name === "close" && roleOf(receiver.type) === "stream";
  if (!callee) return external === true && RELEASE_FUNCTIONS.has(bareName(name)) && isIt(written.args?.[0]);
  const parameters = callee.behaviour.parameters.filter((_, index) => isIt(written.args?.[index]));
  return callee.kind === "function" && (yield* some<Handle>(isReceiver ? [callee, ...parameters] : parameters));
}

const newSolver = (program: Program): FixedPoint<Handle, boolean> =>
  new FixedPoint<Handle, boolean>(program, {
    start: false,
    // Whether every run of a function releases its parameter or its object.
    *fold(handle) {
      const routine = handle instanceof Routine ? handle : handle.owner;
      for (const event of routine.events) {
        const isAlways = event.context.conditions.every((test) => onlyTestsForNull(routine, test, handle));
        if (isAlways && (yield* releasesBy(event, handle))) return true;
      }
      return false;
    },
  });

export const releases = (program: Program, event: Event, variable: Local): boolean =>
  program.own(newSolver).solve(releasesBy(event, variable));
