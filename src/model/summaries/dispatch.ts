/** Finds the override that a virtual call runs, where the chain of calls shows what the object is. */
import { only } from "../../core/collections.js";
import { type EventOf, type Local, pointee, type Value, type Variable } from "../evaluate/event.js";
import type { Routine } from "../evaluate/routine.js";
import { type ClassType, elementOf, typeKey } from "../symbols/type.js";
import type { UsageModel } from "../usage/usage-model.js";
import type { Activation } from "./reach.js";

const DEEPEST_ORIGIN = 12;

function isRepointed({ usage }: UsageModel, pointer: Variable): boolean {
  if (pointer.kind === "variable") return usage.routinesAssigning(pointer.name, usage.canSee(pointer)).length > 0;
  return usage
    .accessesOf(pointer)
    .some(({ mode, place }) => place.path.length === 0 && mode !== "read" && mode !== "bind");
}

function initialValueOf({ routines }: UsageModel, variable: Variable): Value | undefined {
  if (variable.kind === "local") return variable.value ?? variable.initializer?.result;
  const definition = only(variable.definitions);
  return definition && routines.ofInitializer(definition).result;
}

function argumentFor(parameter: Local, { routine, caller }: Activation): Value | undefined {
  return caller?.call.args[routine.behaviour.parameters.indexOf(parameter)];
}

/** The most derived class of the object that a value is, or points to. */
function dynamicTypeOf(
  program: UsageModel,
  value: Value | undefined,
  activation: Activation | undefined,
  depth = 0,
): ClassType | undefined {
  if (!value || !activation || depth > DEEPEST_ORIGIN) return undefined;
  const place = value.type.kind === "class" ? value.place : pointee(value);
  if (value.made || !place) return value.made;
  const { root, path } = place;
  const { routine, caller } = activation;
  const last = path.findLast((step) => step !== "[]") ?? root;
  if (last === "this") {
    // While a base is built or destroyed, the object is only that base.
    if (routine.kind === "constructor" || routine.kind === "destructor") return routine.head.thisType;
    return dynamicTypeOf(program, caller?.call.receiver, caller?.activation, depth + 1);
  }
  const declared = last === "*" ? undefined : elementOf(program.types.ofVariable(last));
  if (declared?.kind === "class") return declared;
  if (root === "this" || path.some((step) => step !== "*") || path.length > 1) return undefined;
  const isParameter = root.kind === "local" && root.parameter !== undefined;
  const made = isParameter
    ? dynamicTypeOf(program, argumentFor(root, activation), caller?.activation, depth + 1)
    : dynamicTypeOf(program, initialValueOf(program, root), activation, depth + 1);
  return made && (path.length === 0 || !isRepointed(program, root)) ? made : undefined;
}

/** The code that a virtual call runs, if the object's class is known. */
export function overrideRunBy(program: UsageModel, call: EventOf<"call">, activation: Activation): Routine | undefined {
  const { classes, routines, types } = program;
  const { function: method, receiver, routine } = call;
  const actual = dynamicTypeOf(program, receiver, activation);
  if (!actual || receiver?.type.kind !== "class" || !classes.derivesFrom(actual, receiver.type.symbol))
    return undefined;
  if (!method) return routines.ofDestructor(actual, routine.file);
  const signatureOf = ({ first }: typeof method): string =>
    `${types.parametersOf(first).map(typeKey).join()} ${first.is("const")}`;
  for (const { symbol, bindings } of classes.lineageOf(actual)) {
    const namesakes = classes.methodsOf(symbol, method.name);
    if (namesakes.length === 0 && !symbol.entry.fact.incomplete) continue;
    const override = namesakes.find((each) => signatureOf(each) === signatureOf(method));
    return override && routines.ofSymbol(override, bindings, routine.file);
  }
  return undefined;
}
