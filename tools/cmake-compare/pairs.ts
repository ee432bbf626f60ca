// The measure. A pair is a C, C++, CUDA or Objective-C file of the source tree, with an executable or a library that
// compiles it. Generated sources, headers, custom targets and interface libraries give none.
import { both, isByDefault, type Presence, type Target, type TargetKind } from "../../src/build/target.js";
import { groupBy } from "../../src/core/collections.js";
import type { CMakeTarget } from "./file-api.js";

export interface Pair {
  target: string;
  kind: TargetKind;
  source: string;
}

interface OurPair extends Pair {
  presence: Presence;
  /** `staticwise targets` shows it in the default configuration. */
  isDefault: boolean;
}

export interface PairComparison {
  cmakeCount: number;
  defaultCount: number;
  /** CMake's, and not ours in any configuration with that kind. */
  missing: (Pair & { why: string })[];
  /** CMake's, and ours only with another option or platform. They count as ours. */
  onlyOptional: Pair[];
  /** Ours by default, and not CMake's. */
  extra: Pair[];
}

const AIMS = { leastFound: 0.95, mostExtra: 0.05 };

/** The extensions that CMake compiles in those languages. */
const COMPILED = /\.(c|C|cc|cpp|CPP|cxx|c\+\+|mpp|ixx|cppm|ccm|cxxm|c\+\+m|cu|m|M|mm)$/;

const keyOf = ({ target, source }: Pair): string => `${target}\0${source}`;

function pairsOf({ name, kind, presence, sources }: Target): OurPair[] {
  return sources.map((source) => ({
    target: name,
    kind,
    source: source.value,
    presence: both(presence, source.presence),
    isDefault: kind !== "interface" && isByDefault(presence) && source.presence !== "optional",
  }));
}

/** Paths on both sides are from the source folder. */
export function comparePairs(cmake: readonly CMakeTarget[], ours: readonly Target[]): PairComparison {
  const expected = cmake.flatMap(({ name, kind, sources }) =>
    sources.map((source) => ({ target: name, kind, source })),
  );
  const expectedKeys = new Set(expected.map(keyOf));
  const found = ours.flatMap(pairsOf).filter((pair) => COMPILED.test(pair.source) || expectedKeys.has(keyOf(pair)));
  const foundByKey = groupBy(found, keyOf);
  const defaults = found.filter(({ isDefault }) => isDefault);
  const names = new Set(ours.map(({ name }) => name));

  const missing: PairComparison["missing"] = [];
  const onlyOptional: Pair[] = [];
  for (const pair of expected) {
    const candidates = foundByKey.get(keyOf(pair)) ?? [];
    const matches = candidates.filter(({ kind }) => kind === pair.kind);
    if (!names.has(pair.target)) missing.push({ ...pair, why: "no such target" });
    else if (!candidates[0]) missing.push({ ...pair, why: "not among its sources" });
    else if (matches.length === 0) missing.push({ ...pair, why: `ours is ${candidates[0].kind}` });
    else if (matches.every(({ presence }) => presence === "optional")) onlyOptional.push(pair);
  }
  const extra = defaults
    .filter((pair) => !expectedKeys.has(keyOf(pair)))
    .map(({ target, kind, source }) => ({ target, kind, source }));
  return { cmakeCount: expected.length, defaultCount: defaults.length, missing, onlyOptional, extra };
}

/** With none of CMake's pairs nothing was compared, which is no success. */
export function meetsAims({ cmakeCount, defaultCount, missing, extra }: PairComparison): boolean {
  const foundShare = (cmakeCount - missing.length) / cmakeCount;
  return foundShare >= AIMS.leastFound && extra.length <= defaultCount * AIMS.mostExtra;
}
