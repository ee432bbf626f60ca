import type { Name, TypeSyntax } from "../../frontend/facts/code.js";
import type { ScopeModel } from "../symbols/scope-model.js";
import type { Site } from "../symbols/site.js";
import type { ClassSymbol } from "../symbols/symbols.js";
import type { Bindings, ClassType, Type } from "../symbols/type.js";
import type { Entities } from "./entities.js";
import type { Found, Lookup } from "./lookup.js";
import type { Mentions } from "./mentioning-files.js";

/** In C++ a name cannot be looked up without types: `A::b` may be found in a base of what `A` stands for. */
export interface TypesForLookup {
  resolve(syntax: TypeSyntax, site: Site): Type;
  ofFound(found: Found, name: Name, site: Site, declares?: boolean): Type;
  ofClass(symbol: ClassSymbol, bindings?: Bindings): ClassType;
  basesOf(type: ClassType): Type[];
}

/** Adds what a name means at a place, and which files have it. */
export interface NameModel extends ScopeModel {
  readonly entities: Entities;
  readonly lookup: Lookup;
  readonly mentions: Mentions;
  readonly types: TypesForLookup;
}
