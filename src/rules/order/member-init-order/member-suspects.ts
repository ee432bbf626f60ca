/** Which constructors may use a member too early, going by words alone. That spares looking up most classes' members. */
import type { Expression } from "../../../frontend/facts/code.js";
import { unpack } from "../../../frontend/facts/packing.js";
import { nodesOf } from "../../../frontend/facts/walk.js";
import type { ClassSymbol, Entry } from "../../../model/symbols/symbols.js";
import type { Program } from "../../../model/program.js";
import type { Routine } from "../../../model/evaluate/routine.js";

/** Whether some code has `this`, a method, or one of these fields. `hidden` names are parameters. */
function mayUse(owner: ClassSymbol, args: Expression[], fields: string[], hidden: string[]): boolean {
  const isMethod = ({ fact }: Entry): boolean => fact.kind === "function" && !fact.specifiers.includes("static");
  return nodesOf(args, "this", "name").some((node) => {
    if (node.kind === "this") return true;
    if (!node.qualifier && hidden.includes(node.name)) return false;
    return fields.includes(node.name) || owner.entries.get(node.name)?.some(isMethod);
  });
}

/** A test for a class's constructors, or nothing if none can pass it. */
export function suspectConstructorsOf(
  { entities }: Program,
  symbol: ClassSymbol,
): ((constructor: Routine) => boolean) | undefined {
  const fields = symbol.members.flatMap(({ fact }) =>
    fact.kind === "variable" && !fact.specifiers.includes("static") ? fact : [],
  );
  if (fields.length === 0 || symbol.entry.fact.key === "union") return undefined;
  const names = fields.map(({ name }) => name);
  const looksAhead = (name: string, args: Expression[], hidden: string[]): boolean =>
    mayUse(symbol, args, names.slice(Math.max(0, names.indexOf(name))), hidden);

  const inDefaults = fields.some(
    ({ name, initializer }) =>
      initializer !== undefined &&
      looksAhead(name, unpack(symbol.entry.file.packedFor(), "initializer", initializer).args, []),
  );
  if (inDefaults) return () => true;
  const suspects = entities.functionEntriesNamed(symbol, symbol.name).filter(({ file, fact }) => {
    if (fact.body === undefined) return false;
    const packed = file.packedFor(fact);
    const { initializers } = unpack(packed, "body", fact.body);
    if (initializers.length === 0) return false;
    const parameters = unpack(packed, "signature", fact.signature).parameters.map(({ name }) => name);
    return initializers.some(({ target, args }) => looksAhead(target.name, args, parameters));
  });
  if (suspects.length === 0) return undefined;
  return ({ head }) => suspects.some(({ fact }) => fact === head.definition?.fact);
}
