import type { MemberInitializer } from "../../frontend/facts/code.js";
import type { VariableSymbol } from "../symbols/symbols.js";
import { extend, type Value } from "./event.js";
import { type ClassType, type Type, typeKey } from "../symbols/type.js";
import { construct, destroy } from "./construction.js";
import { argumentsOf, handOver } from "./conversions.js";
import type { Frame } from "./frame.js";
import { thisObject } from "./names.js";
import { endTemporaries } from "./temporaries.js";

function fieldOf(frame: Frame, owner: ClassType, field: VariableSymbol): Value {
  return { type: frame.program.types.ofVariable(field, owner.bindings), place: extend(thisObject(frame).place, field) };
}

/** Bases, then fields, in the order of their declaration. An aggregate has had its first `given` parts already. */
export function constructParts(frame: Frame, owner: ClassType, initializers: MemberInitializer[], given = 0): void {
  const { types, classes, routines } = frame.program;
  const self = thisObject(frame);
  const node = frame.routine.location;
  const fields = classes.fieldsOf(owner.symbol);
  const build = (part: Value, initializer: MemberInitializer | undefined): Value => {
    const args = argumentsOf(frame, initializer?.args ?? []);
    const value = construct(frame, part, args, initializer ?? node, initializer?.style);
    endTemporaries(frame);
    return value;
  };

  const forTypes = new Map(
    initializers
      .filter(({ target }) => !fields.some(({ name }) => name === target.name))
      .map((initializer): [MemberInitializer, Type] => [
        initializer,
        frame.resolve({ kind: "named", name: initializer.target }, initializer),
      ]),
  );
  const takeInitializerOf = (type: Type): MemberInitializer | undefined => {
    const [found] =
      [...forTypes].find(([, named]) =>
        named.kind === "class" && type.kind === "class"
          ? named.symbol === type.symbol
          : typeKey(named) === typeKey(type),
      ) ?? [];
    if (found) forTypes.delete(found);
    return found;
  };
  const delegation = takeInitializerOf(owner);
  if (delegation) return void build(self, delegation);

  const bases = types.basesOf(owner);
  for (const base of bases.slice(given)) build({ ...self, type: base }, takeInitializerOf(base));
  for (const [{ args }] of forTypes) for (const argument of argumentsOf(frame, args)) handOver(frame, argument);
  for (const field of fields.slice(Math.max(0, given - bases.length))) {
    const initializer = initializers.find(({ target }) => target.name === field.name);
    const part = fieldOf(frame, owner, field);
    if (!initializer && field.first.initializer) {
      const callee = routines.ofMemberInitializer(field, owner);
      frame.emit({ kind: "call", timing: "now", name: field.name, callee, receiver: self, args: [] }, node);
    } else if (initializer || owner.symbol.entry.fact.key !== "union") {
      const value = build(part, initializer);
      if (initializer && (part.type.kind === "reference" || part.type.kind === "pointer"))
        frame.boundFields.set(field, value);
    }
  }
}

export function destroyParts(frame: Frame, owner: ClassType): void {
  if (owner.symbol.entry.fact.key === "union") return;
  const { place } = thisObject(frame);
  for (const { type, field } of frame.program.classes.subobjectsOf(owner).reverse())
    destroy(frame, { type, place: field ? extend(place, field) : place }, frame.routine.location);
}
