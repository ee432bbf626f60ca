import { only } from "../../core/collections.js";
import type { Initializer, LocalVariable, Node, Parameter } from "../../frontend/facts/code.js";
import { extend, type Local, type Place, type Value } from "./event.js";
import { withAuto } from "../types/resolver.js";
import { roleOf } from "../library/library-types.js";
import { partsOf, type Type, typeKey, UNKNOWN, withoutReference } from "../symbols/type.js";
import { elementIn } from "../types/outside-types.js";
import { construct } from "./construction.js";
import { type Argument, argumentsOf, store } from "./conversions.js";
import type { Frame } from "./frame.js";
import { valueOfStatic } from "./names.js";
import { endTemporaries, keepTemporary } from "./temporaries.js";

export function addLocal(frame: Frame, name: string, type: Type, node: Node, more?: Partial<Local>): Local {
  const { routine } = frame;
  const local: Local = {
    kind: "local",
    name,
    type,
    storage: "automatic",
    owner: routine,
    location: routine.file.at(node),
    ...more,
  };
  frame.locals.push(local);
  return local;
}

export function addParameters(frame: Frame, parameters: Parameter[], types: Type[]): void {
  parameters.forEach((parameter, index) => {
    const pack: Type = parameter.type.kind === "reference" ? { kind: "reference", to: UNKNOWN } : UNKNOWN;
    const type = parameter.variadic ? pack : (types[index] ?? UNKNOWN);
    frame.routine.behaviour.parameters.push(addLocal(frame, parameter.name, type, parameter, { parameter }));
  });
}

/** Initializes the object at `place`. `typeFor` gives its type from that of the initializer, for `auto`. */
export function initialize(
  frame: Frame,
  typeFor: (deduced?: Type) => Type,
  place: Place | undefined,
  args: Argument[],
  initializer: Initializer | undefined,
  node: Node,
): Value {
  const [first] = args;
  const type = typeFor(first?.value.type);
  // A lambda kept under its own type has not escaped: calls through that name are followed.
  if (first?.value.callable && args.length === 1 && type.kind === "unknown") return first.value;
  if (first && type.kind === "unknown" && args.length === 1) return { ...store(frame, first, type), type };
  const value = construct(frame, { type, place }, args, initializer ?? node, initializer?.style);
  if (first && type.kind === "reference" && keepTemporary(frame, first.node)) frame.extending.add(place?.root);
  return value;
}

/** `extern int x;` in a block names the variable of the namespace. */
function redeclare(frame: Frame, variable: LocalVariable): void {
  const found = frame.program.lookup.find({ name: variable.name }, frame.siteAt(variable));
  const outer =
    only(found.symbols) ??
    only(frame.program.entities.named(frame.site.scope, variable.name).filter(({ isInternal }) => !isInternal));
  const value =
    outer?.kind === "variable" && outer.storage !== "field" ? valueOfStatic(frame, outer, found.bindings) : undefined;
  addLocal(frame, variable.name, { kind: "reference", to: frame.resolve(variable.type, variable) }, variable.nameSpan, {
    variable,
    value,
  });
}

/** Only the arms of an `#if` can give one name two types in a block. Which of them a later use gets is then unknown. */
function isRedeclaredOtherwise({ routine, context }: Frame, first: Local, second: Local): boolean {
  if (first.name === "" || typeKey(first.type) === typeKey(second.type)) return false;
  return routine.eventsOf("declare").some((event) => event.local === first && event.context.block === context.block);
}

/** `element` stands in for the initializer of a range-for's variable. */
export function declareLocal(frame: Frame, variable: LocalVariable, element?: Argument): void {
  const { specifiers, initializer, name } = variable;
  if (specifiers.includes("extern")) return redeclare(frame, variable);
  const isStatic = specifiers.includes("static");
  const storage = specifiers.includes("thread_local") ? "thread" : isStatic ? "static" : "automatic";
  const typeFor = (deduced?: Type): Type => {
    const type = frame.resolve(variable.type, variable, deduced);
    return specifiers.includes("constexpr") ? { ...type, const: true } : type;
  };
  const namesake = frame.localNamed(name);
  const local = addLocal(frame, name, withAuto(variable.type) ? UNKNOWN : typeFor(), variable.nameSpan, {
    variable,
    storage,
  });
  const inner =
    storage === "automatic"
      ? frame
      : frame.nest({ kind: "initializer", name, code: initializer?.args ?? [], variable: local }, variable.nameSpan);
  const args = element ? [element] : argumentsOf(inner, initializer?.args ?? []);
  if (withAuto(variable.type)) local.type = typeFor(args[0]?.value.type);
  const value = initialize(inner, () => local.type, { root: local, path: [] }, args, initializer, variable.nameSpan);
  if (storage === "automatic" || value.callable || local.type.kind === "reference" || local.type.const)
    local.value = value;
  endTemporaries(inner);
  if (inner !== frame) {
    local.initializer = inner.routine;
    inner.routine.behaviour.returns.push(value);
    frame.emit({ kind: "call", timing: "once", name, callee: inner.routine, args: [] }, variable.nameSpan);
  }
  frame.emit({ kind: "declare", local }, variable.nameSpan);
  if (namesake && isRedeclaredOtherwise(frame, namesake, local)) addLocal(frame, name, UNKNOWN, variable.nameSpan);

  const whole = local.type.kind === "reference" ? value.place : undefined;
  const parts = variable.bindings ? membersOf(frame, withoutReference(local.type)) : [];
  variable.bindings?.forEach((binding, index) => {
    const type = withoutReference(parts[index] ?? UNKNOWN);
    const value = { type, place: extend(whole, "[]") };
    addLocal(frame, binding, { kind: "reference", to: type }, variable.nameSpan, { value });
  });
}

/** What a structured binding takes apart: the elements of a pair or a tuple, or the fields of a class without `get`. */
function membersOf({ program: { classes } }: Frame, whole: Type): Type[] {
  const isPlain = whole.kind === "class" && !whole.symbol.entries.has("get");
  const fields = isPlain ? classes.subobjectsOf(whole).flatMap(({ type, field }) => (field ? type : [])) : [];
  return (roleOf(whole) === "wrapper" ? partsOf(whole) : fields).map((part) => elementIn(whole, part));
}
