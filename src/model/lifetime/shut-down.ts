/** What runs at exit, and what is sure to be alive by then. */
import { destroy } from "../evaluate/construction.js";
import type { EventOf, Variable } from "../evaluate/event.js";
import { Frame } from "../evaluate/frame.js";
import { Routine } from "../evaluate/routine.js";
import type { SourceFile } from "../files/source-file.js";
import { mayBeNoDestroy } from "../guesses/attribute-macros.js";
import { libraryTraits } from "../library/library-types.js";
import type { VariableDeclaration, VariableSymbol } from "../symbols/symbols.js";
import { elementOf, type Type, typeKey } from "../symbols/type.js";
import { eventsIn } from "../usage/usage.js";
import type { LifetimeModel } from "./lifetime-model.js";
import { localStaticsIn } from "./local-statics.js";
import { staticDefinitionsIn } from "./start-up.js";

/** Code that runs at exit. Such code runs in the reverse of the order in which it was registered. */
export interface Finalizer {
  routine: Routine;
  /** The static that it destroys. Absent for an `atexit` handler. */
  object?: Variable;
  /** The definition of a non-local static, the event that builds a local one, or the call of `atexit`. */
  registration: VariableDeclaration | EventOf<"call">;
}

export const isNeverDestroyed = (variable: VariableSymbol): boolean =>
  variable.notes.some((note) => /\bno_destroy\b/.test(note)) || mayBeNoDestroy(variable);

function destructionOf(
  program: LifetimeModel,
  object: Variable,
  type: Type,
  initializer: Routine,
): Routine | undefined {
  const element = elementOf(type);
  if (element.kind !== "class" && !libraryTraits(element)) return undefined;
  const { location, site, name } = initializer.head;
  const place = { root: object, path: [] };
  const routine = new Routine({ kind: "destructor", name, location, site, code: [] }, (self) =>
    destroy(new Frame(program, self), { type, place }, location),
  );
  return routine.events.length > 0 ? routine : undefined;
}

export function* finalizersIn(program: LifetimeModel, file: SourceFile): Generator<Finalizer> {
  const { types, routines, usage } = program;
  for (const definition of staticDefinitionsIn(program, file)) {
    const { symbol: object } = definition;
    if (object.has("constexpr") || isNeverDestroyed(object)) continue;
    const routine = destructionOf(program, object, types.ofDeclaration(definition), routines.ofInitializer(definition));
    if (routine) yield { routine, object, registration: definition };
  }
  for (const object of localStaticsIn(program, file)) {
    const registration = object.owner.eventsOf("call").find(({ callee }) => callee === object.initializer);
    if (!registration || object.storage !== "static") continue;
    const routine = destructionOf(program, object, object.type, object.initializer);
    if (routine) yield { routine, object, registration };
  }
  for (const call of eventsIn(usage.routinesIn(file, "atexit"), "call"))
    if (call.timing === "exit" && call.callee) yield { routine: call.callee, registration: call };
}

/** Whether destroying an object changes anything that a later use would notice. `~T() {}` over plain data does not. */
export function losesStateAtExit(program: LifetimeModel, whole: Type, around: readonly string[] = []): boolean {
  const { initialization, classes, types } = program;
  const type = elementOf(whole);
  if (around.includes(typeKey(type)) || initialization.destructionOf(type) !== "non-trivial") return false;
  if (type.kind !== "class") return true;
  const destructor = classes.destructorOf(type.symbol);
  const block = destructor?.definitions[0]?.body?.block;
  const isEmpty = !destructor || (block?.kind === "block" && block.body.length === 0);
  const bases = types.basesOf(type);
  if (!isEmpty || (bases.length > 0 && classes.isPolymorphic(type))) return true;
  // A union leaves its members to its destructor.
  if (type.symbol.entry.fact.key === "union") return false;
  return classes.subobjectsOf(type).some((part) => losesStateAtExit(program, part.type, [...around, typeKey(type)]));
}
