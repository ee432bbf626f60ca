import type { Build } from "../../build/build.js";
import { isByDefault, type Item, type Target } from "../../build/target.js";
import { compareText } from "../../core/collections.js";

const valuesOf = (items: readonly Item[]): string[] =>
  items.filter(({ presence }) => presence !== "optional").map(({ value }) => value);

export function buildAsJson(build: Build, shown: readonly Target[]): string {
  const unread = build.unread.map(({ path, line, reason }) => ({ path, line, reason }));
  const targets = shown.map(({ name, kind, presence, sources, links, standard, defines }) => ({
    name,
    kind,
    default: isByDefault(presence),
    sources: valuesOf(sources).sort(compareText),
    links: valuesOf(links.filter(({ isInherited }) => !isInherited)),
    standard: standard ?? null,
    defines: valuesOf(defines),
  }));
  return `${JSON.stringify({ version: 1, unread, targets }, null, 2)}\n`;
}
