import { only, unique } from "../../core/collections.js";
import { type ExpressionOf, type Node, spellName } from "../../frontend/facts/code.js";
import { libraryTraits, libraryType } from "../library/library-types.js";
import { siteOf } from "../symbols/site.js";
import type { FunctionSymbol } from "../symbols/symbols.js";
import type { Call, Value } from "./event.js";
import { Routine } from "./routine.js";
import { type Type, typeKey, UNKNOWN, withoutReference } from "../symbols/type.js";
import { construct, destroy } from "./construction.js";
import { type Argument, argumentsOf, handOver, pass } from "./conversions.js";
import { argumentOf, objectOf } from "./expressions.js";
import { type Frame, UNKNOWN_VALUE } from "./frame.js";
import { type Invocation, invoke, resultOf } from "./invocation.js";
import { callLibraryFunction, callLibraryMethod } from "./library-calls.js";
import { trackLocking } from "./locks.js";
import { thisObject, valueOfFound } from "./names.js";
import { callOperator } from "./operators.js";
import { chooseOverload } from "./overloads.js";

export function evaluateCall(frame: Frame, call: ExpressionOf<"call">): Value {
  const { callee } = call;
  if (callee.kind === "member") {
    const result = callMember(frame, call, callee);
    endTemporary(frame, callee);
    return result;
  }
  if (callee.kind === "name" && (callee.qualifier || !frame.localNamed(callee.name)))
    return callName(frame, call, callee);
  return callValue(frame, argumentOf(frame, callee), argumentsOf(frame, call.args), call);
}

/** In `Builder().with(x)` the work is often done by the destructor. */
function endTemporary(frame: Frame, { object, arrow }: ExpressionOf<"member">): void {
  const value = arrow ? undefined : frame.routine.valueAt(object);
  if (
    value?.made &&
    value.type.kind === "class" &&
    !value.place &&
    frame.program.classes.destructorOf(value.made.symbol)
  )
    destroy(frame, value, object);
}

function callName(frame: Frame, call: ExpressionOf<"call">, name: ExpressionOf<"name">): Value {
  const { lookup, types } = frame.program;
  const site = frame.siteAt(name);
  const args = argumentsOf(frame, call.args);
  const bound = name.qualifier ? undefined : site.bindings.get(name.name);
  if (bound) return construct(frame, { type: bound }, args, call);

  const found = lookup.find(name, site);
  const kind = found.symbols[0]?.kind;
  if (kind === "class" || kind === "alias" || kind === "enum")
    return construct(frame, { type: types.ofFound(found, name, site) }, args, call);
  const self = thisObject(frame);
  if (kind === "variable") return callValue(frame, argumentOf(frame, name), args, call);

  const isMember = found.symbols.some((symbol) => symbol.kind === "function" && symbol.parent.kind === "class");
  const associated =
    name.qualifier || isMember
      ? []
      : lookup.byArguments(
          name.name,
          args.map(({ value }) => value.type),
          site,
        );
  const candidates = unique([...found.symbols, ...associated]).filter((symbol) => symbol.kind === "function");
  const templateArguments = types.argumentsOf(name, site);
  if (candidates.length > 0) {
    const receiver = { node: name, value: self };
    return callOverloads(frame, candidates, {
      bindings: found.bindings,
      templateArguments,
      receiver,
      args,
      node: call,
      qualified: Boolean(name.qualifier),
    });
  }
  if (found.external === undefined) return callUnknown(frame, { name: spellName(name) }, args, call);
  const type = libraryType(found.external, templateArguments);
  if (type.kind === "builtin" || libraryTraits(type)) return construct(frame, { type }, args, call);
  return callLibraryFunction(frame, found.external, templateArguments, args, call);
}

/** `12_km` calls the repository's `operator""_km`. */
export function callLiteralOperator(frame: Frame, literal: ExpressionOf<"literal">): Value | undefined {
  if (!literal.text.includes("_")) return undefined;
  const suffix = /_\w+$/.exec(literal.text)?.[0];
  const symbol =
    suffix && only(frame.program.lookup.find({ name: `operator""${suffix}` }, frame.siteAt(literal)).symbols);
  return symbol && symbol.kind === "function"
    ? invoke(frame, { function: symbol, args: [], node: literal })
    : undefined;
}

function callMember(frame: Frame, call: ExpressionOf<"call">, access: ExpressionOf<"member">): Value {
  const { lookup, types } = frame.program;
  const { member } = access;
  const receiver = { node: access.object, value: objectOf(frame, access) };
  const args = argumentsOf(frame, call.args);
  const { type } = receiver.value;
  if (member.name.startsWith("~")) {
    destroy(frame, receiver.value, call);
    return UNKNOWN_VALUE;
  }
  if (type.kind !== "class") return callLibraryMethod(frame, receiver, member.name, args, call);
  const site = frame.siteAt(call);
  const found = member.qualifier ? lookup.find(member, site) : lookup.member(type, member.name);
  const value = valueOfFound(frame, found, receiver.value);
  if (!value) {
    const base = frame.program.classes
      .lineageOf(type)
      .flatMap((each) => types.basesOf(each))
      .find(libraryTraits);
    return callLibraryMethod(
      frame,
      { ...receiver, value: { ...receiver.value, type: base ?? type } },
      member.name,
      args,
      call,
    );
  }
  if (value.place || !Array.isArray(value.callable)) return callValue(frame, { node: access, value }, args, call);
  const templateArguments = types.argumentsOf(member, site);
  return callOverloads(frame, value.callable, {
    bindings: found.bindings,
    templateArguments,
    receiver,
    args,
    node: call,
    qualified: Boolean(member.qualifier),
  });
}

function callOverloads(frame: Frame, candidates: FunctionSymbol[], invocation: Omit<Invocation, "function">): Value {
  const { args, bindings, receiver, node } = invocation;
  const chosen = chooseOverload(frame.program, candidates, args, bindings, receiver?.value);
  if (chosen) {
    const special = specializationFor(frame, candidates, invocation);
    return invoke(frame, Object.assign(invocation, { function: special ?? chosen }));
  }
  frame.emit({ kind: "function-escape", callable: candidates }, node);
  const onObject = receiver && candidates.every(({ hasThis }) => hasThis) ? receiver : undefined;
  if (onObject) frame.access("read", onObject.value, onObject.node);
  if (onObject) frame.access("escape", onObject.value, onObject.node);
  callUnknown(frame, { name: candidates[0]?.name ?? "", receiver: onObject?.value }, args, node);
  const [first = UNKNOWN, ...others] = candidates.map((symbol): Type =>
    withoutReference(frame.program.types.returnOf(symbol.first, bindings)),
  );
  return { type: others.every((type) => typeKey(type) === typeKey(first)) ? first : UNKNOWN };
}

/** The `template <> f<T>` that the written template arguments, or else the types of the arguments, select. */
function specializationFor(
  { program: { types } }: Frame,
  candidates: FunctionSymbol[],
  { templateArguments = [], args }: Omit<Invocation, "function">,
): FunctionSymbol | undefined {
  const keyOf = (list: Type[]): string => list.map((type) => typeKey(withoutReference(type))).join();
  return candidates.find(({ first }) => {
    if (!first.fact.args) return false;
    const parameters = types.parametersOf(first);
    if (templateArguments.length === 0) return keyOf(parameters) === keyOf(args.map(({ value }) => value.type));
    return (
      parameters.length === args.length &&
      keyOf(types.argumentsOf(first.fact, siteOf(first))) === keyOf(templateArguments)
    );
  });
}

export function callUnknown(
  frame: Frame,
  known: Partial<Call> & Pick<Call, "name">,
  args: Argument[],
  node: Node,
): Value {
  const call: Call = { kind: "call", timing: "now", ...known, args: args.map((argument) => handOver(frame, argument)) };
  frame.emit(call, node);
  trackLocking(frame, call, node);
  return UNKNOWN_VALUE;
}

/** Calls a lambda, a function pointer or a function object. */
function callValue(frame: Frame, target: Argument, args: Argument[], node: Node): Value {
  const { callable, place, type } = target.value;
  if (callable instanceof Routine) {
    const { parameters } = callable.behaviour;
    const passed = args.map((argument, index) => pass(frame, argument, parameters[index]?.type ?? UNKNOWN));
    const call: Call = { kind: "call", timing: "now", name: callable.name, callee: callable, args: passed };
    frame.emit(call, node);
    const { result } = callable;
    return result?.place
      ? resultOf(call, { kind: "reference", to: result.type })
      : resultOf(call, result?.type ?? UNKNOWN);
  }
  if (callable) return callOverloads(frame, callable, { args, node });
  const overloaded = type.kind === "class" ? callOperator(frame, "()", [target, ...args], node) : undefined;
  if (overloaded) return overloaded;
  frame.access("read", target.value, target.node);
  callUnknown(frame, { name: "", through: place }, args, node);
  const pointed = type.kind === "pointer" ? type.to : type.kind === "external" ? type.args[0] : type;
  return { type: pointed?.kind === "function" ? withoutReference(pointed.returns) : UNKNOWN };
}
