import { only, unique } from "../../core/collections.js";
import type { ExpressionOf, Parameter } from "../../frontend/facts/code.js";
import { isNamed, isNull, usesOf } from "../../frontend/facts/expression-shapes.js";
import { type Code, nodesOf } from "../../frontend/facts/walk.js";
import { argumentsAt } from "../../model/evaluate/locks.js";
import type { FunctionSymbol } from "../../model/symbols/symbols.js";
import type { Program } from "../../model/program.js";
import { type Event, type EventOf, locationOf, type Place, samePlace } from "../../model/evaluate/event.js";
import type { Routine } from "../../model/evaluate/routine.js";
import { excludeEachOther } from "../../model/summaries/sequence.js";
import { isConst, typeKey } from "../../model/symbols/type.js";
import type { Change, Problem, Rewrite, Rule } from "../rule.js";
import { allOrNothing, insert } from "../support/editing.js";
import { quoted } from "../support/quoting.js";
import { code, describeRoutine, identityOf, nameOf } from "../support/wording.js";
import { effects } from "../../model/summaries/effects.js";
import { subjectOf } from "../../model/summaries/activation.js";
import { comesBefore } from "../../model/summaries/witness.js";
import { isSelfAssignment } from "../../frontend/facts/suspects.js";

type Assignment = ExpressionOf<"assign">;

export const ineffectiveAssignment: Rule = {
  id: "ineffective-assignment",
  family: "defects",
  severity: "warning",
  summary:
    "An assignment changes a parameter, and leaves alone the member or the caller's pointer that it was meant for.",

  *check(program, file) {
    for (const routine of program.usage.routinesWith("self-assignment", file))
      for (const assignment of nodesOf(routine.head.code, "assign").filter(isSelfAssignment))
        yield* hiddenMember(program, routine, assignment);
    const freeing = unique([...program.usage.routinesWith("delete", file), ...program.usage.routinesIn(file, "free")]);
    for (const routine of freeing)
      for (const assignment of nodesOf(routine.head.code, "assign").filter(assignsNull))
        yield* nulledCopy(program, routine, assignment);
  },
};

const assignsNull = ({ op, right }: Assignment): boolean => op === "=" && isNull(right);

/** The parameter that is assigned, unless it is a reference. */
function assignedParameter(routine: Routine, { left }: Assignment): Parameter | undefined {
  const variable = routine.variableNamedBy(left);
  return variable?.kind === "local" && variable.type.kind !== "reference" ? variable.parameter : undefined;
}

function* hiddenMember(program: Program, routine: Routine, assignment: Assignment): Generator<Problem> {
  const { file, head } = routine;
  const owner = head.definition?.symbol.parent;
  const parameter = assignedParameter(routine, assignment);
  if (!parameter || owner?.kind !== "class") return;
  // A macro may write `a = a` to silence the warning about an unused parameter.
  const isByMacro = assignment.inMacro === true || !file.textOf(assignment).includes("=");
  if (isByMacro && !head.definition?.fact.inMacro) return;
  const member = only(program.lookup.member(program.types.ofClass(owner), parameter.name).symbols);
  if (member?.kind !== "variable" || (member.storage === "field" && !head.thisType)) return;
  const isInLambda = routine.ancestorsOf(assignment).some(({ kind }) => kind === "lambda");
  const isWritable =
    !isConst(program.types.ofVariable(member)) &&
    (member.parent === owner || member.first.fact.access !== "private") &&
    (member.storage !== "field" || !head.thisType?.const || member.first.has("mutable"));
  if (!isWritable) return;
  const prefix = member.storage === "field" ? "this->" : `${owner.name}::`;
  yield {
    at: file.at(assignment),
    message: `The parameter ${code(parameter.name)} is assigned to itself, not to ${nameOf(member)}`,
    consequence: "The member keeps its old value, or stays uninitialized.",
    symbols: [identityOf(routine), parameter.name],
    trace: [
      { at: file.at(parameter), note: `the parameter hides ${nameOf(member)}` },
      { at: file.at(assignment), note: "both sides name the parameter" },
    ],
    rewrite: () =>
      isByMacro || isInLambda
        ? undefined
        : { safety: "safe", title: "Assign to the member", changes: [insert(file, assignment.start, prefix)] },
  };
}

/** The name of the pointer that `delete p` or `free(p)` frees. */
function freedName(node: Code): string | undefined {
  const isFree = node.kind === "call" && node.callee.kind === "name" && node.callee.name === "free";
  const pointer = node.kind === "delete" ? node.operand : isFree ? node.args[0] : undefined;
  return pointer?.kind === "name" ? pointer.name : undefined;
}

function* nulledCopy(program: Program, routine: Routine, assignment: Assignment): Generator<Problem> {
  const { file, head } = routine;
  const { definition } = head;
  const namesParameter = definition?.signature.parameters.some(({ name }) => isNamed(assignment.left, name));
  const parameter = namesParameter ? assignedParameter(routine, assignment) : undefined;
  if (!parameter || !definition) return;
  const index = definition.signature.parameters.indexOf(parameter);
  const uses = usesOf(parameter.name, head.code);
  const isFreed = uses.some(({ parent }) => parent && freedName(parent) === parameter.name);
  if (program.types.parametersOf(definition)[index]?.kind !== "pointer" || !isFreed) return;
  // A function that goes on to use its own copy has a reason to null it.
  if (uses.at(-1)?.use !== assignment.left || routine.ancestorsOf(assignment).some(({ kind }) => kind === "loop"))
    return;
  const calls = program.usage.callsOf(definition.symbol);
  for (const call of calls) {
    const passed = argumentsAt(call)[index];
    const place = passed && call.routine.valueAt(passed)?.place;
    const use = place && nextRead(program, call, place);
    if (!passed || !use) continue;
    const pointer = quoted(call.routine.file, passed);
    yield {
      at: file.at(assignment),
      message: `${describeRoutine(routine)} nulls its own copy of ${code(parameter.name)}, and the caller's ${pointer} still dangles`,
      consequence: "The caller's pointer is not null afterwards, so freed memory is used or freed again.",
      symbols: [identityOf(routine), parameter.name],
      trace: [
        { at: locationOf(call), note: `${describeRoutine(call.routine)} passes ${pointer} by value` },
        { at: file.at(assignment), note: "the object is freed, and only the copy becomes null" },
        { at: locationOf(use), note: `${describeRoutine(use.routine)} goes on to use ${pointer}` },
      ],
      rewrite: () => passByReference(program, definition.symbol, index, calls),
    };
    return;
  }
}

const accesses = effects<Program>({
  select: (event) => event.kind === "access" && event.type.kind === "pointer" && event.mode,
});

/** The first thing done with the pointer after a call, if that is to read it. */
function nextRead(program: Program, call: EventOf<"call">, pointer: Place): Event | undefined {
  if (pointer.path.includes("[]")) return undefined;
  const { events } = call.routine;
  const later = events.slice(events.indexOf(call) + 1).filter((event) => !excludeEachOther(call, event));
  const { root, path } = pointer;
  const reseats = (place: Place): boolean => samePlace(place, { root, path: path.slice(0, place.path.length) });
  const isLocal = root !== "this" && root.storage === "automatic";
  for (const event of later) {
    if (event.kind === "access" && reseats(event.place)) {
      if (event.mode !== "read") return undefined;
      if (samePlace(event.place, pointer)) return event;
    }
    if (event.kind !== "call" || isLocal) continue;
    const inner = accesses(program)
      .behind([event], subjectOf(pointer, call.routine))
      .filter(({ place }) => samePlace(place, pointer));
    const first = inner.find((each) => !inner.some((other) => comesBefore(other, each)));
    if (first) return first.label === "read" ? first.event : undefined;
  }
  return undefined;
}

/** Takes the pointer by reference, if every caller passes a variable of exactly the parameter's type. */
function passByReference(
  program: Program,
  symbol: FunctionSymbol,
  index: number,
  calls: EventOf<"call">[],
): Rewrite | undefined {
  const fits = (call: EventOf<"call">): boolean => {
    const passed = argumentsAt(call)[index];
    const value = passed && call.routine.variableNamedBy(passed) && call.routine.valueAt(passed);
    const wanted = call.callee?.behaviour.parameters[index]?.type;
    if (!value || wanted?.kind !== "pointer" || value.type.kind !== "pointer" || value.type.const) return false;
    return typeKey(value.type) === typeKey(wanted);
  };
  if (program.usage.escapes(symbol) || symbol.has('extern "C"') || !calls.every(fits)) return undefined;
  const changes = symbol.declarations.map(({ file, signature }): Change | undefined => {
    const parameter = signature.parameters[index];
    if (!parameter || parameter.inMacro || parameter.default) return undefined;
    const text = file.textOf(parameter);
    const type = text.endsWith(parameter.name) ? text.slice(0, text.length - parameter.name.length) : undefined;
    return type === undefined ? undefined : insert(file, parameter.start + type.trimEnd().length, "&");
  });
  return allOrNothing("Take the pointer by reference", changes);
}
