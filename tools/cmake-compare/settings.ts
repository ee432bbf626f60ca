// How each target is compiled and linked, on both sides. It is information, and no aim rests on it.
import { isByDefault, type Item, type Target } from "../../src/build/target.js";
import { groupBy } from "../../src/core/collections.js";
import type { CMakeTarget } from "./file-api.js";

export const SETTINGS = ["standard", "defines", "include folders", "links"] as const;

export interface SettingComparison {
  target: string;
  setting: (typeof SETTINGS)[number];
  /** CMake's, and ours neither by default nor perhaps. */
  missing: string[];
  /** Ours by default, and not CMake's. */
  extra: string[];
}

function differences(cmake: readonly string[], ours: readonly Item[]): Pick<SettingComparison, "missing" | "extra"> {
  const possible = new Set(ours.filter(({ presence }) => presence !== "optional").map(({ value }) => value));
  const sure = new Set(ours.filter(({ presence }) => isByDefault(presence)).map(({ value }) => value));
  return {
    missing: cmake.filter((value) => !possible.has(value)),
    extra: [...sure].filter((value) => !cmake.includes(value)),
  };
}

function compareTarget({ name, cpp, libraries }: CMakeTarget, ours: Target): SettingComparison[] {
  const linked = ours.links.filter(({ target }) => target && target.kind !== "interface");
  const links: SettingComparison = { target: name, setting: "links", ...differences(libraries, linked) };
  if (!cpp) return [links];
  const standard: Item[] = ours.standard ? [{ value: ours.standard, presence: "always" }] : [];
  return [
    { target: name, setting: "standard", ...differences(cpp.standard ? [cpp.standard] : [], standard) },
    { target: name, setting: "defines", ...differences(cpp.defines, ours.defines) },
    { target: name, setting: "include folders", ...differences(cpp.includeFolders, ours.includeFolders) },
    links,
  ];
}

export const agrees = ({ missing, extra }: SettingComparison): boolean => missing.length + extra.length === 0;

/** For each target that both sides have. Where several of ours have one name, the main project's is the first. */
export function compareSettings(cmake: readonly CMakeTarget[], ours: readonly Target[]): SettingComparison[] {
  const byName = groupBy(ours, ({ name }) => name);
  return cmake.flatMap((target) => {
    const match = byName.get(target.name)?.[0];
    return match ? compareTarget(target, match) : [];
  });
}
