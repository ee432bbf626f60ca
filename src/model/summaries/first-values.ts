/** Where the value is written that an enumerator has, or that a static starts with. */
import { only } from "../../core/collections.js";
import type { Expression } from "../../frontend/facts/code.js";
import type { EnumFact } from "../../frontend/facts/facts.js";
import type { Variable } from "../evaluate/event.js";
import type { Routine } from "../evaluate/routine.js";
import { writtenCode } from "../files/written-code.js";
import { memoized } from "../reuse/memo.js";
import type { Entry, VariableSymbol } from "../symbols/symbols.js";
import { isScalar } from "../symbols/type.js";
import type { UsageModel } from "../usage/usage-model.js";
import { numberIn } from "./constant-operators.js";

/** Those that count on from the one before, or are given a number, a bit or an earlier enumerator. */
export const enumeratorValues = memoized(
  (_: UsageModel, { file, fact }: Entry<EnumFact>): Map<string, number | undefined> => {
    const text = writtenCode(file, fact);
    const values = new Map<string, number | undefined>();
    if (fact.inMacro || file.directivesIn(fact).length > 0) return values;
    const given = new Map(
      [...text.matchAll(/(\w+)\s*=([^,}]+)/g)].map(([, name, value = ""]) => [name, value.replace(/[\s()]/g, "")]),
    );
    const valueOf = (written: string): number | undefined => {
      const bit = /^1[ul]*<<(\d+)$/i.exec(written)?.[1];
      return bit ? 2 ** Number(bit) : (values.get(written) ?? numberIn(written));
    };
    let next: number | undefined = 0;
    for (const name of fact.enumerators) {
      const written = given.get(name);
      const value: number | undefined = written === undefined ? next : valueOf(written);
      values.set(name, value);
      next = value === undefined ? undefined : value + 1;
    }
    return values;
  },
);

/** A constant may have its value in a declaration that is no definition. Any other static has it in its definition. */
export function initializerOf({ routines }: UsageModel, variable: Variable, isConstant: boolean): Routine | undefined {
  if (variable.kind === "local") return variable.initializer;
  const declaration = only(
    variable.declarations.filter((each) => each.initializer ?? (each.isDefinition && !isConstant)),
  );
  return declaration && routines.ofInitializer(declaration);
}

/** What gives a member of a static aggregate its value. With no `value` it is zero. */
export function memberInitializerOf(
  { classes, routines, types }: UsageModel,
  initializer: Routine,
  field: VariableSymbol,
): { routine: Routine; value?: Expression } | undefined {
  const { variable, code } = initializer.head;
  const type = variable && types.ofVariable(variable);
  if (type?.kind !== "class" || type.symbol !== field.parent || type.symbol.entry.fact.key === "union")
    return undefined;
  const { symbol } = type;
  if (classes.constructorsOf(symbol).length > 0 || symbol.entry.fact.bases.length > 0) return undefined;
  const fields = classes.fieldsOf(symbol);
  const index = fields.indexOf(field);
  const items = code as Expression[];
  // An item may be a whole object to copy, name its member, or leave out the braces of an earlier one.
  const isInOrder = items.every(
    (item) => item.kind !== "other" && item.kind !== "assign" && initializer.valueAt(item)?.type.kind !== "class",
  );
  const isFlat = fields.slice(0, index).every((each) => isScalar(types.ofVariable(each)));
  if (items.length > 0 && !(isInOrder && isFlat)) return undefined;
  if (items[index] || !field.first.initializer) return { routine: initializer, value: items[index] };
  return { routine: routines.ofMemberInitializer(field, type), value: field.first.initializer.args[0] };
}
