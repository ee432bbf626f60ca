import { posix } from "node:path";
import { groupBy } from "../../core/collections.js";
import { isKnown, unknownText, where } from "../conditional-words.js";
import type { BuildReading } from "../reading.js";
import type { DeclaredTarget, Item, Link } from "../target.js";
import type { Makefile } from "./makefile.js";

/** A program or library of a `Makefile.am`. */
export interface Product {
  target: DeclaredTarget;
  /** Of the file that is built. */
  path: string;
  makefile: Makefile;
  /** Its `_LDFLAGS`, and then its `_LDADD` or `_LIBADD`. */
  linkWords: Item[];
}

const isLibtool = ({ path }: Product): boolean => path.endsWith(".la");
const isConvenience = (product: Product): boolean => isLibtool(product) && product.target.traits.kind === "static";

/** Objects, archives and the results of make's functions may be the repository's code. */
const mayBeOurs = (word: string): boolean =>
  !word.startsWith("/") && (/\.(l?[ao]|so|@OBJEXT@)$|OBJ(S|ECTS)@$/.test(word) || word.includes(unknownText()));

function linksOf(product: Product, librariesNamed: (file: string) => Product[]): Link[] {
  const { traits } = product.target;
  const links: Link[] = [];
  let isWholeArchive = false;
  for (const { value, presence } of product.linkWords) {
    if (value.includes("-whole-archive")) isWholeArchive = !value.includes("-no-whole-archive");
    for (const word of value.startsWith("-Wl,") ? value.split(",") : [value]) {
      const name = /^-l(.+)/.exec(word)?.[1];
      if (word.startsWith("-") && !name) continue;
      const files = name ? [`lib${name}.la`, `lib${name}.a`] : [posix.basename(word)];
      const named = files.flatMap(librariesNamed);
      const exact = named.filter(({ path }) => path === product.makefile.pathOf(word));
      const found = exact.length > 0 ? exact : named;
      const link = {
        presence,
        at: traits.at,
        ...((isWholeArchive || /-whole-archive,/.test(value)) && { isWholeArchive: true }),
      };
      const ours = found.map(({ target }) => ({ ...link, value: target.traits.name }));
      if (found.length > 0) links.push(...where(found.length > 1 ? "perhaps" : "always", ours));
      else if (mayBeOurs(word)) traits.isOpenEnded = true;
      else if (name && isKnown(name)) links.push({ ...link, value: word });
    }
  }
  return links;
}

/** Libtool copies every object of a convenience library into a library. A program takes only those that it needs. */
function absorb({ own, traits }: DeclaredTarget, convenient: Map<string, DeclaredTarget>, reading: BuildReading): void {
  const seen = new Set<string>();
  for (const link of own.links) {
    const part = convenient.get(link.value);
    if (!part) continue;
    link.isWholeArchive = true;
    if (seen.has(link.value)) continue;
    seen.add(link.value);
    reading.spend(part.own.links.length, traits.at);
    for (const inner of where(link.presence, part.own.links)) own.links.push(inner);
  }
}

export function linkProducts(products: readonly Product[], reading: BuildReading): void {
  const libraries = products.filter(({ target }) => target.traits.kind !== "executable");
  const byFile = groupBy(libraries, ({ path }) => posix.basename(path));
  for (const product of products) {
    product.target.own.links = linksOf(product, (file) => {
      const named = byFile.get(file) ?? [];
      reading.spend(1 + named.length, product.target.traits.at);
      return named;
    });
  }
  const convenient = new Map(products.filter(isConvenience).map(({ target }) => [target.traits.name, target]));
  // A .la file lists what its library depends on, and libtool adds that to each user's link.
  for (const product of libraries.filter(isLibtool)) {
    const { target } = product;
    if (!isConvenience(product)) absorb(target, convenient, reading);
    target.forUsers.links = target.own.links.filter(({ value }) => isConvenience(product) || !convenient.has(value));
  }
}
