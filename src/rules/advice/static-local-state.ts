import type { Expression, Statement } from "../../frontend/facts/code.js";
import { nodesOf } from "../../frontend/facts/walk.js";
import { roleOf } from "../../model/library/library-types.js";
import { firstChangeOf } from "../../model/lifetime/changes.js";
import { locksAt } from "../../model/threads/held-locks.js";
import type { Program } from "../../model/program.js";
import { type Local, locationOf } from "../../model/evaluate/event.js";
import { eventsTo } from "../../model/summaries/witness.js";
import { singletonOf } from "../../model/singletons/singletons.js";
import { elementOf, isConst, typeKey } from "../../model/symbols/type.js";
import type { Problem, Rewrite, Rule } from "../rule.js";
import { canBeAutomatic } from "../support/automatic.js";
import { replace } from "../support/editing.js";
import { code, describeRoutine, identityOf, nameOf, stepsTo } from "../support/wording.js";
import { mayBeMeantAsShared, mayBeRandomGenerator } from "../../model/guesses/intent-names.js";

export const staticLocalState: Rule = {
  id: "static-local-state",
  family: "advice",
  severity: "note",
  summary: "A local static holds state that belongs to one object, or to one call.",

  *check(program, file) {
    for (const routine of program.usage.routinesWith("static-local", file)) {
      for (const { local } of routine.eventsOf("declare")) {
        if (local.storage !== "static" || local.variable?.inMacro || isConst(local.type)) continue;
        const problem = scratchBuffer(program, local) ?? sharedByObjects(program, local);
        if (problem) yield problem;
      }
    }
  },
};

/** The statement that empties a variable, when it is the first to name it after its declaration. */
function clearingOf({ owner, variable, name }: Local): Statement | undefined {
  const isIt = (node: Expression | undefined): boolean => node?.kind === "name" && node.name === name;
  const declares = (each: Statement): boolean =>
    each.kind === "declaration" && each.variables.some((one) => one === variable);
  const body = nodesOf(owner.head.code, "block").find((block) => block.body.some(declares))?.body ?? [];
  const first = body.slice(body.findIndex(declares) + 1).find((each) => nodesOf(each, "name").some(isIt));
  if (first?.kind !== "expression" || first.expression.kind !== "call") return undefined;
  const { callee, args } = first.expression;
  const clears =
    callee.kind === "member"
      ? callee.member.name === "clear" && !callee.arrow && isIt(callee.object)
      : callee.kind === "name" && callee.name === "memset" && isIt(args[0]);
  return clears ? first : undefined;
}

function scratchBuffer(program: Program, local: Local): Problem | undefined {
  const { owner, type } = local;
  const clearing = clearingOf(local);
  // On a stream, `clear` resets the error flags and keeps the text.
  if (!clearing || !(type.kind === "array" || /^(sequence|map|string)$/.test(roleOf(type) ?? ""))) return undefined;
  return {
    at: local.location,
    message: `${nameOf(local)} is a static scratch buffer, cleared on each call of ${describeRoutine(owner)}`,
    consequence: "Two threads, or a call that comes back into the function, overwrite each other's work.",
    symbols: [identityOf(local)],
    trace: [{ at: owner.file.at(clearing), note: `nothing in ${nameOf(local)} is kept from the last call` }],
    rewrite: () => makeAutomatic(program, local),
  };
}

/** Declines for an array, which may be too large for the stack, and where a pointer to the buffer may outlive the call. */
function makeAutomatic(program: Program, local: Local): Rewrite | undefined {
  const { owner, variable, type } = local;
  const { file, head } = owner;
  const keyword = variable && /^static\s+/.exec(file.textOf(variable));
  if (!keyword || !head.definition || variable.sharesDeclaration || type.kind === "array") return undefined;
  const escapes = program.usage.accessesOf(local).some(({ mode }) => mode === "address" || mode === "escape");
  if (escapes || !canBeAutomatic(program, local)) return undefined;
  return {
    safety: "unsafe",
    title: `Give each call its own ${nameOf(local)}`,
    changes: [replace(file.at({ start: variable.start, end: variable.start + keyword[0].length }), "")],
  };
}

/** Atomics, mutexes and flags for `call_once` exist to be shared. */
function isMeantToBeShared({ type, name }: Local): boolean {
  const synchronizes =
    /^(atomic|mutex)$/.test(roleOf(elementOf(type)) ?? "") || (type.kind === "external" && /once/.test(type.name));
  return synchronizes || mayBeRandomGenerator(typeKey(type)) || mayBeMeantAsShared(name);
}

function sharedByObjects(program: Program, local: Local): Problem | undefined {
  const { owner } = local;
  const self = owner.head.thisType?.symbol;
  if (!self || self.entry.fact.inMacro || isMeantToBeShared(local) || singletonOf(program, self)) return undefined;
  const change = firstChangeOf(program, local);
  // A class of the project's may wrap a mutex or an atomic, and then changes only by locking or atomically.
  if (change?.event.kind !== "access" || roleOf(change.event.type) === "atomic") return undefined;
  if (eventsTo(change).some((event) => locksAt(program, event).length > 0)) return undefined;
  return {
    at: local.location,
    message: `${nameOf(local)} is one variable for all objects of ${code(self.name)}`,
    consequence: "What one object stores there, every other sees, and a new object does not start afresh.",
    symbols: [identityOf(local)],
    trace: [
      { at: local.location, note: `${nameOf(local)} is static in the member function ${describeRoutine(owner)}` },
      ...stepsTo(change),
      { at: locationOf(change.event), note: `${describeRoutine(change.event.routine)} changes it` },
    ],
  };
}
