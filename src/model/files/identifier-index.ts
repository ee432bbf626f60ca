import { append, remembered } from "../../core/collections.js";
import type { FileFacts } from "../../frontend/facts/facts.js";
import { listHolds, unpack } from "../../frontend/facts/packing.js";

/** Indexing a file costs about as much as this many searches of it. Most get fewer, and a huge one gets thousands. */
const SEARCHES_BEFORE_INDEX = 30;

interface Searches {
  count: number;
  byName?: Map<string, number[]>;
}

const searched = new WeakMap<FileFacts, Searches>();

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
  const state = remembered(searched, facts, (): Searches => ({ count: 0 }));
  if (state.byName) return state.byName.get(name) ?? [];
  const { declarations, packed } = facts;
  const string = packed.strings.indexOf(name);
  if (string < 0) return [];
  if (++state.count === SEARCHES_BEFORE_INDEX) state.byName = indexOf(facts);
  const found: number[] = [];
  declarations.forEach((fact, index) => {
    const isCode = fact.kind === "function" || fact.kind === "variable";
    if (isCode && fact.mentions !== undefined && listHolds(packed, fact.mentions, string)) found.push(index);
  });
  return found;
}
