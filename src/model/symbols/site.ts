import type { SourceFile } from "../files/source-file.js";
import type { Bindings, Type } from "./type.js";
import { enclosingClasses, type Entry, type Scope } from "./symbols.js";
import type { Name } from "../../frontend/facts/code.js";

/** A point in the source from which names are looked up. */
export interface Site {
  file: SourceFile;
  scope: Scope;
  offset: number;
  /** Template parameters, and aliases declared in the enclosing blocks. */
  bindings: Bindings;
  /** `using` in the enclosing blocks. */
  usings?: readonly { target: Name; directive?: boolean }[];
}

export const NO_BINDINGS: Bindings = new Map();

export function isInTemplate(scope: Scope): boolean {
  return scope.kind === "class" && (Boolean(scope.entry.fact.templates?.at(-1)?.length) || isInTemplate(scope.parent));
}

/**
 * The site of a declaration that belongs to `owner`. `bindings` use the class's own parameter names, which an
 * out-of-line definition is free to change. Parameters without a binding stand for themselves.
 */
export function siteOf({ fact, file, scope }: Entry, owner: Scope = scope, bindings = NO_BINDINGS): Site {
  const offset = fact.kind === "alias" || fact.kind === "using" ? fact.start : fact.end;
  const ownHeads = "templates" in fact ? fact.templates : undefined;
  if (!ownHeads?.length && !isInTemplate(owner)) return { file, scope: owner, offset, bindings: NO_BINDINGS };

  const classHeads = enclosingClasses(owner)
    .map(({ entry }) => entry.fact.templates?.at(-1) ?? [])
    .filter((head) => head.length > 0)
    .reverse();
  const bound = new Map<string, Type>();
  const bind = (name: string, from: string | undefined): unknown =>
    bound.set(name, bindings.get(from ?? name) ?? { kind: "parameter", name });
  for (const name of classHeads.flat()) bind(name, name);
  const isOutOfLine = owner !== scope && fact.kind !== "class";
  ownHeads?.forEach((head, level) => {
    head.forEach((name, index) => bind(name, isOutOfLine ? classHeads[level]?.[index] : name));
  });
  return { file, scope: owner, offset, bindings: bound };
}

export function isTemplated(entry: Entry, owner: Scope = entry.scope): boolean {
  return siteOf(entry, owner).bindings.size > 0;
}
