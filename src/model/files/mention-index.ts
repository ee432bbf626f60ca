import { append, remembered } from "../../core/collections.js";
import type { FileFacts } from "../../frontend/facts/facts.js";
import { unpack } from "../../frontend/facts/packing.js";

const indexes = new WeakMap<FileFacts, Map<string, number[]>>();

function indexOf({ declarations, packed }: FileFacts): Map<string, number[]> {
  const byName = new Map<string, number[]>();
  declarations.forEach((fact, index) => {
    if ((fact.kind !== "function" && fact.kind !== "variable") || fact.mentions === undefined) return;
    for (const name of unpack(packed, "mentions", fact.mentions)) append(byName, name, index);
  });
  return byName;
}

/** The indexes of the declarations whose code holds an identifier or has a trait. */
export function declarationsMentioning(facts: FileFacts, name: string): readonly number[] {
  return remembered(indexes, facts, () => indexOf(facts)).get(name) ?? [];
}
