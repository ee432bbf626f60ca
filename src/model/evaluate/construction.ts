import { copyWith, only } from "../../core/collections.js";
import type { Node } from "../../frontend/facts/code.js";
import { contentOf, libraryTraits } from "../library/library-types.js";
import { extend, type Value } from "./event.js";
import {
  type ClassType,
  elementOf,
  isIntegral,
  isScalar,
  pointerTo,
  type Type,
  typeKey,
  UNKNOWN,
} from "../symbols/type.js";
import { callUnknown } from "./calls.js";
import { type Argument, convert, pass, read } from "./conversions.js";
import type { Frame } from "./frame.js";
import { invoke } from "./invocation.js";
import { run } from "./library-calls.js";
import { callOperator, readThrough } from "./operators.js";
import { chooseOverload } from "./overloads.js";

/** Converting constructors may lead to one another for ever. */
const DEEPEST_CONVERSION = 8;
let conversionDepth = 0;

/** Records the initialization of an object, which has a place unless it is a temporary. Gives what it then holds. */
export function construct(frame: Frame, object: Value, args: Argument[], node: Node, braces = false): Value {
  const { type } = object;
  const [first] = args;
  if (type.kind === "reference") return first ? pass(frame, first, type) : { type: type.to };
  if (type.kind === "array") {
    const element = { type: type.to, place: extend(object.place, "[]") };
    if (args.length === 0) construct(frame, element, [], node);
    for (const argument of args)
      construct(frame, element, argument.items ?? [argument], argument.node, Boolean(argument.items));
    return { type };
  }
  if (isScalar(type)) return first ? { ...convert(frame, first), type } : { type };
  if (
    first &&
    args.length === 1 &&
    !first.items &&
    !first.value.place &&
    typeKey(first.value.type) === typeKey(type) &&
    !first.value.callable
  ) {
    // A temporary of the same type becomes the object itself.
    return { ...first.value, type };
  }
  if (conversionDepth > DEEPEST_CONVERSION) return { type };
  conversionDepth++;
  try {
    if (type.kind === "class") return copyWith(constructClass(frame, { ...object, type }, args, node), { made: type });
    return constructExternal(frame, object, args, node, braces);
  } finally {
    conversionDepth--;
  }
}

function constructClass(frame: Frame, object: Value & { type: ClassType }, args: Argument[], node: Node): Value {
  const { classes, routines, types } = frame.program;
  const { type } = object;
  const [first] = args;
  const constructors = classes.constructorsOf(type.symbol);
  const copies =
    first &&
    args.length === 1 &&
    first.value.type.kind === "class" &&
    classes.derivesFrom(first.value.type, type.symbol);
  const declaresCopy = constructors.some(
    (symbol) => classes.transferOf(symbol) === "copy" && !symbol.first.is("default"),
  );
  if (copies && !declaresCopy) {
    frame.access("read", first.value, first.node);
    frame.emit(
      { kind: "call", timing: "now", name: type.symbol.name, constructs: type, receiver: object, args: [first.value] },
      node,
    );
    return { type };
  }
  const chosen = chooseOverload(frame.program, constructors, args, type.bindings);
  if (chosen) {
    return invoke(frame, {
      function: chosen,
      bindings: type.bindings,
      receiver: { node, value: object },
      args,
      node,
      constructs: type,
    });
  }
  const inheritedFrom = types
    .basesOf(type)
    .find(
      (base) =>
        base.kind === "class" && type.symbol.entries.get(base.symbol.name)?.some(({ fact }) => fact.kind === "using"),
    );
  if (inheritedFrom && args.length > 0)
    return { ...construct(frame, { ...object, type: inheritedFrom }, args, node), type };
  if (constructors.length > 0 || (type.symbol.entry.fact.incomplete && args.length > 0)) {
    callUnknown(frame, { name: type.symbol.name, constructs: type, receiver: object }, args, node);
    return { type };
  }
  // A pack in parentheses is empty here: there is no constructor to take anything.
  if (first?.isPack && frame.routine.file.textOf(node).endsWith(")")) return constructClass(frame, object, [], node);
  const parts = [
    ...types.basesOf(type).map((base): Value => ({ type: base, place: object.place })),
    ...classes
      .fieldsOf(type.symbol)
      .map((field): Value => ({ type: types.ofVariable(field, type.bindings), place: extend(object.place, field) })),
  ];
  args.forEach((argument, index) => {
    const part = parts[index];
    if (part) construct(frame, part, argument.items ?? [argument], argument.node, Boolean(argument.items));
    else pass(frame, argument, UNKNOWN);
  });
  const callee = routines.ofImplicitConstructor(type, args.length);
  frame.emit(
    { kind: "call", timing: "now", name: type.symbol.name, callee, constructs: type, receiver: object, args: [] },
    node,
  );
  return { type };
}

function constructExternal(frame: Frame, object: Value, args: Argument[], node: Node, braces: boolean): Value {
  const { type } = object;
  const traits = libraryTraits(type);
  const name = type.kind === "external" ? type.name : "";
  if (!traits) {
    callUnknown(frame, { name, constructs: type, receiver: object, external: type.kind === "external" }, args, node);
    return { type };
  }
  const [first, ...rest] = args;
  let held: Value | undefined;
  if (traits.role === "thread" && first) {
    run(frame, "thread", first, rest, node);
  } else if (traits.role === "guard") {
    for (const { value, node: at } of args) frame.access("read", value, at);
  } else if (traits.constant === "elements" && name !== "std::optional" && !first) {
    const elements = type.kind === "external" ? type.args.filter(({ kind }) => kind !== "value") : [];
    for (const element of elements) construct(frame, { type: element, place: extend(object.place, "[]") }, [], node);
  } else {
    if (!braces) fillWithDefaults(frame, object, args, node);
    args.forEach((argument, index) => {
      const element = elementFor(type, index, braces || Boolean(argument.items));
      const isCopy = typeKey(argument.value.type) === typeKey(type);
      held =
        element && !isCopy
          ? pass(frame, argument, element)
          : (traits.role === "string" ? readThrough : read)(frame, argument);
    });
  }
  frame.emit(
    {
      kind: "call",
      timing: "now",
      name,
      external: true,
      constructs: type,
      receiver: object,
      args: args.map(({ value }) => value),
    },
    node,
  );
  const owned = traits.role === "smart-pointer" ? held : undefined;
  return { type, callable: held?.callable, target: owned?.target, made: owned?.made };
}

/** `vector<T>(n)` and `resize(n)` construct elements. To a hash table the number means buckets. */
export function fillWithDefaults(frame: Frame, { type, place }: Value, args: Argument[], node: Node): void {
  const count = only(args);
  if (!count || type.kind !== "external" || !/^(std::(vector|deque|list)|QVector)$/.test(type.name)) return;
  const element = contentOf(type);
  if (element.kind === "class" && isIntegral(count.value.type) && frame.site.file.textOf(count.node) !== "0")
    construct(frame, { type: element, place: extend(place, "[]") }, [], node);
}

/** Records the call of a class's own `operator new`. */
export function allocate(frame: Frame, type: Type, node: Node): void {
  const found = type.kind === "class" ? frame.program.lookup.member(type, "operator new") : undefined;
  const symbol = found && only(found.symbols);
  if (symbol?.kind === "function") invoke(frame, { function: symbol, bindings: found?.bindings, args: [], node });
}

/** The type that an item initializes in a library container or pair. */
function elementFor(type: Type, index: number, braces: boolean): Type | undefined {
  const role = libraryTraits(type)?.role;
  if (type.kind !== "external") return undefined;
  if (role === "wrapper") return type.name === "std::variant" ? undefined : type.args[index];
  if (!braces) return undefined;
  if (role === "map") return { kind: "external", name: "std::pair", args: type.args.slice(0, 2) };
  return role === "sequence" ? contentOf(type) : undefined;
}

/** Records the end of an object's life, where that runs code of the repository. */
export function destroy(frame: Frame, object: Value, node: Node): void {
  const type = elementOf(object.type);
  if (type.kind === "class") {
    const callee = frame.program.routines.ofDestructor(type, frame.site.file);
    const declared = callee?.head.definition?.symbol ?? frame.program.classes.destructorOf(type.symbol);
    const dispatches = object.place?.path.at(-1) === "*" && declared?.first.has("virtual");
    if (callee)
      frame.emit(
        { kind: "call", timing: "now", name: callee.name, callee, dispatches, receiver: object, args: [] },
        node,
      );
    return;
  }
  const deleter = type.kind === "external" && type.name === "std::unique_ptr" ? type.args[1] : undefined;
  if (deleter) {
    const pointer = { type: pointerTo(contentOf(type)), target: extend(object.place, "*") };
    if (deleter.kind === "class")
      callOperator(
        frame,
        "()",
        [
          { node, value: { type: deleter } },
          { node, value: pointer },
        ],
        node,
      );
    return;
  }
  // Whether a container or a pointer holds anything by then is not known, but one that a program keeps usually does.
  const traits = libraryTraits(type);
  const owns =
    traits &&
    ["sequence", "map", "wrapper", "smart-pointer"].includes(traits.role) &&
    !/weak_ptr|QPointer/.test(typeKey(type));
  if (owns)
    destroy(
      frame,
      { type: contentOf(type), place: extend(object.place, traits.role === "smart-pointer" ? "*" : "[]") },
      node,
    );
}
