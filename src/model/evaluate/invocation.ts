import type { Node } from "../../frontend/facts/code.js";
import { isPointerLike } from "../library/library-types.js";
import { NO_BINDINGS } from "../symbols/site.js";
import type { FunctionSymbol } from "../symbols/symbols.js";
import type { Call, Value } from "./event.js";
import type { Routine } from "./routine.js";
import { bindingsOfCall, translate } from "./translation.js";
import { bind, withAuto } from "../types/resolver.js";
import { type Bindings, type Type, withoutReference } from "../symbols/type.js";
import { type Argument, handOver, pass } from "./conversions.js";
import type { Frame } from "./frame.js";
import { trackLocking } from "./locks.js";

export interface Invocation {
  function: FunctionSymbol;
  /** The template arguments of its class. */
  bindings?: Bindings;
  /** Its own template arguments, as far as they are written. */
  templateArguments?: Type[];
  receiver?: Argument;
  args: Argument[];
  node: Node;
  /** `A::f()` is never a virtual call. */
  qualified?: boolean;
  constructs?: Type;
}

function deduce(parameter: Type, argument: Type, deduced: Map<string, Type>): void {
  if (parameter.kind === "parameter" && argument.kind !== "unknown" && !deduced.has(parameter.name)) {
    deduced.set(parameter.name, { ...argument, const: false });
  } else if (parameter.kind === "reference") {
    deduce(parameter.to, argument, deduced);
  } else if ("to" in parameter && "to" in argument) {
    deduce(parameter.to, argument.to, deduced);
  }
}

function bindingsFor(
  frame: Frame,
  { function: { first }, bindings = NO_BINDINGS, templateArguments = [], args }: Invocation,
): Bindings {
  const own = first.fact.templates?.at(-1);
  if (!own) return bindings;
  const deduced = new Map(bind(own, templateArguments));
  frame.program.types.parametersOf(first, bindings).forEach((parameter, index) => {
    const argument = args[index]?.value.type;
    if (argument && !first.signature.parameters[index]?.variadic) deduce(parameter, argument, deduced);
  });
  return new Map([...bindings, ...[...deduced].filter(([name]) => own.includes(name))]);
}

/** Whether the object's dynamic type is surely its static type. */
function isExactly(frame: Frame, { place }: Value): boolean {
  if (!place || place.path.includes("*")) return false;
  if (place.root === "this") return place.path.length === 0 && /structor$/.test(frame.routine.kind);
  const last = place.path.findLast((step) => typeof step !== "string") ?? place.root;
  return frame.program.types.ofVariable(last).kind !== "reference";
}

/** Records a call of one of the repository's functions, and gives its result. */
export function invoke(frame: Frame, invocation: Invocation): Value {
  const { types, routines, classes } = frame.program;
  const { function: symbol, node, constructs } = invocation;
  const receiver = symbol.hasThis ? invocation.receiver : undefined;
  const bindings = bindingsFor(frame, invocation);
  const parameters = types.parametersOf(symbol.first, bindings);

  const receiverType = receiver?.value.type;
  const isVirtual = receiverType?.kind === "class" && !constructs && !invocation.qualified && classes.isVirtual(symbol);
  const isOpen =
    isVirtual &&
    receiver &&
    !isExactly(frame, receiver.value) &&
    classes.mayBeOverridden(receiverType.symbol, symbol.name);
  const callee = isOpen ? undefined : routines.ofSymbol(symbol, bindings, frame.site.file);

  const args = invocation.args.map((argument, index) => {
    const parameter = symbol.first.signature.parameters[index]?.variadic ? undefined : parameters[index];
    if (!parameter) return handOver(frame, argument);
    const passed = pass(frame, argument, parameter);
    if (!callee && "to" in parameter && !parameter.to.const) {
      frame.access(
        "escape",
        { type: parameter.to, place: parameter.kind === "pointer" ? passed.target : passed.place },
        argument.node,
      );
    }
    return passed;
  });
  const given = invocation.args.some(({ isPack }) => isPack) ? parameters.length : args.length;
  for (let index = given; index < parameters.length; index++) {
    const fallback = routines.ofDefaultArgument(symbol, index, bindings);
    if (!fallback) break;
    frame.emit({ kind: "call", timing: "now", name: fallback.name, callee: fallback, args: [] }, node);
    args.push(fallback.result ?? { type: parameters[index] ?? { kind: "unknown" } });
  }
  if (receiver && !constructs && (isVirtual || !callee)) frame.access("read", receiver.value, receiver.node);
  if (receiver && !constructs && !callee && !symbol.first.is("const"))
    frame.access("escape", receiver.value, receiver.node);

  const call: Call = {
    kind: "call",
    timing: "now",
    name: symbol.name,
    function: symbol,
    callee,
    dispatches: isOpen,
    receiver: receiver?.value,
    args,
    constructs,
  };
  frame.emit(call, node);
  trackLocking(frame, call, node);
  if (constructs) return { type: constructs };
  const isDeduced = withAuto(symbol.first.signature.returns);
  return resultOf(call, types.returnOf(symbol.first, bindings, isDeduced ? callee?.result?.type : undefined));
}

/** A returned reference or pointer leads on to the object that the callee returned. */
export function resultOf(call: Call & { callee?: Routine }, returns: Type): Value {
  const type = withoutReference(returns);
  const result = returns.kind === "reference" || isPointerLike(returns) ? call.callee?.result : undefined;
  if (!result) return { type };
  const bound = bindingsOfCall(call);
  return {
    type,
    place: returns.kind === "reference" ? translate(result.place, bound) : undefined,
    target: translate(result.target, bound),
    made: returns.kind === "reference" ? undefined : result.made,
  };
}
