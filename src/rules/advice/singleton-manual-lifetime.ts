import { only, unique } from "../../core/collections.js";
import { nodesOf, statementsOf } from "../../frontend/facts/walk.js";
import { bareName } from "../../model/library/library-functions.js";
import { roleOf } from "../../model/library/library-types.js";
import { qualifiedName } from "../../model/symbols/symbols.js";
import type { Program } from "../../model/program.js";
import { type Event, type EventOf, locationOf, pointee, samePlace, variableAt } from "../../model/evaluate/event.js";
import type { Routine } from "../../model/evaluate/routine.js";
import { isMain } from "../../model/summaries/sequence.js";
import type { Accessor } from "../../model/singletons/accessors.js";
import { methodRoutinesOf } from "../../model/singletons/instance-lifetime.js";
import type { Singleton } from "../../model/singletons/singletons.js";
import { isClass, type Type } from "../../model/symbols/type.js";
import { eventsIn } from "../../model/usage/usage.js";
import type { Problem, Rewrite, Rule } from "../rule.js";
import { isPlain } from "../support/declaration-text.js";
import { replace } from "../support/editing.js";
import { clientsOf, trueSingletonsIn } from "../support/true-singletons.js";
import { code, describeRoutine, identityOf, nameOf, stepsTo } from "../support/wording.js";
import { isTestPath } from "../../model/guesses/file-roles.js";
import { mayBeForTests } from "../../model/guesses/outside-names.js";
import { LASTING_FUNCTIONS } from "../../model/library/library-effects.js";
import { effects } from "../../model/summaries/effects.js";

export const singletonManualLifetime: Rule = {
  id: "singleton-manual-lifetime",
  family: "advice",
  severity: "note",
  summary: "A singleton's clean-up depends on a call that someone must remember, or never happens.",

  *check(program, file) {
    for (const singleton of trueSingletonsIn(program, file)) {
      const { accessor, type } = singleton;
      const routines = unique([
        ...program.usage.routinesUsing(accessor.instance),
        ...methodRoutinesOf(program, type.symbol),
      ]);
      const endings = routines.flatMap((routine) => endingIn(routine, accessor) ?? []);
      for (const ending of endings) yield* manualDestroy(program, accessor, ending);
      if (endings.length === 0) yield* lostCleanUp(program, singleton);
    }
  },
};

/** Where a routine deletes the instance, or empties the smart pointer that owns it. */
function endingIn(routine: Routine, { instance, object }: Accessor): Event | undefined {
  const ends = (event: Event): boolean => {
    if (event.kind === "delete") {
      const target = pointee(event.pointer);
      return samePlace(target, object) || (target?.root === "this" && target.path.length === 0);
    }
    if (event.kind === "call")
      return event.name === "reset" && event.args.length === 0 && variableAt(event.receiver?.place) === instance;
    const isEmptied = event.kind === "access" && event.assigned?.kind === "literal";
    return isEmptied && variableAt(event.place) === instance && roleOf(event.type) === "smart-pointer";
  };
  return routine.allEvents.find(ends);
}

function* manualDestroy(program: Program, accessor: Accessor, ending: Event): Generator<Problem> {
  const { routine } = ending;
  const symbol = routine.head.definition?.symbol;
  if (!symbol || routine.kind !== "function" || symbol === accessor.symbol || isMain(routine)) return;
  if (symbol.isInternal || (symbol.first.fact.access ?? "public") !== "public") return;
  // A function that allocates or takes an argument may replace the instance rather than end it.
  const makesAnother = routine.eventsOf("new").length > 0 || symbol.first.signature.parameters.length > 0;
  if (makesAnother || program.usage.escapes(symbol)) return;
  const isAutomatic = ({ routine: caller, timing }: EventOf<"call">): boolean =>
    timing === "exit" || caller.kind === "destructor" || caller.kind === "lambda";
  const calls = program.usage.callsOf(symbol);
  const isForTests = calls.every((call) => isTestPath(call.routine.file.path)) && mayBeForTests(symbol.name);
  if (isForTests || calls.some(isAutomatic)) return;
  yield {
    at: routine.location,
    message: `The object of ${describeRoutine(accessor.routine)} lives until someone remembers to call ${describeRoutine(routine)}`,
    consequence:
      "An early exit skips the clean-up, and a call that comes too soon leaves its users with a dead object.",
    symbols: [identityOf(routine)],
    trace: [
      { at: accessor.routine.location, note: `${describeRoutine(accessor.routine)} hands the object out` },
      { at: locationOf(ending), note: `${describeRoutine(routine)} destroys it` },
    ],
  };
}

const isFileStream = (type: Type | undefined): boolean =>
  type?.kind === "external" && /^std::w?o?fstream$/.test(type.name);

function outlastsProcess(event: Event): boolean {
  if (event.kind === "access") return event.mode === "write" && isFileStream(event.type);
  if (event.kind !== "call" || !event.external || event.receiver) return false;
  const name = bareName(event.name).replace(/^(filesystem|fs)::/, "");
  // With three arguments, `remove` is the algorithm.
  return LASTING_FUNCTIONS.has(name) && !(name === "remove" && event.args.length > 2);
}

const lastingEffects = effects<Program>({ select: outlastsProcess, placeOf: () => undefined });

function* lostCleanUp(program: Program, { type, accessor }: Singleton): Generator<Problem> {
  const { instance, routine } = accessor;
  const { kind } = program.types.ofVariable(instance);
  const made = eventsIn([routine], "new").find((each) => isClass(each.type, type.symbol));
  if (!made || (kind !== "pointer" && kind !== "reference")) return;
  const destructor = program.routines.ofDestructor(type, routine.file);
  const effect = destructor && lastingEffects(program).of(destructor)[0];
  const stream = program.classes.fieldsOf(type.symbol).find((field) => isFileStream(program.types.ofVariable(field)));
  const lost = effect
    ? [...stepsTo(effect), { at: locationOf(effect.event), note: "this acts outside the process" }]
    : stream && [{ at: stream.location, note: `${nameOf(stream)} writes its buffer out only when it is destroyed` }];
  if (!lost || clientsOf(program, accessor).some((client) => endingIn(client, accessor))) return;
  yield {
    at: locationOf(made),
    message: `The one ${code(type.symbol.name)} is never destroyed, though its destructor has effects outside the process`,
    consequence: "What the destructor would write, flush or remove is left undone at exit.",
    symbols: [qualifiedName(type.symbol), "leak"],
    trace: [{ at: locationOf(made), note: "nothing deletes this object" }, ...lost],
    rewrite: () => holdByValue(program, accessor),
  };
}

/** Rewrites an accessor that is just `static T* p = new T; return *p;`, or its like. */
function holdByValue(program: Program, { routine, instance, type }: Accessor): Rewrite | undefined {
  const { file, head } = routine;
  const [, last, ...rest] = statementsOf(head.definition?.body?.block);
  const variable = instance.kind === "local" ? instance.variable : undefined;
  if (!variable || !isPlain(file, variable) || last?.kind !== "return" || !last.value || rest.length > 0)
    return undefined;
  if (type.kind !== "class" || head.definition?.symbol.parent !== type.symbol || last.inMacro) return undefined;
  if (program.classes.destructorOf(type.symbol)?.first.is("delete")) return undefined;
  const made = only(nodesOf(variable.initializer?.args ?? [], "new"));
  if (!made || made.placement || made.args.length > 0) return undefined;
  const value = program.types.returnOf(head.definition).kind === "pointer" ? `&${instance.name}` : instance.name;
  return {
    safety: "unsafe",
    title: `Hold ${nameOf(instance)} by value, so that it is destroyed at exit`,
    changes: [
      replace(file.at(variable), `static ${type.symbol.name} ${instance.name};`),
      replace(file.at(last.value), value),
    ],
  };
}
