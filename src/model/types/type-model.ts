import type { NameModel } from "../names/name-model.js";
import type { VariableDeclaration } from "../symbols/symbols.js";
import type { Type } from "../symbols/type.js";
import type { Classes } from "./classes.js";
import type { TypeResolver } from "./resolver.js";

/** Adds types, and what classes are made of. */
export interface TypeModel extends NameModel {
  readonly types: TypeResolver;
  readonly classes: Classes;
  /** For `auto`. Only evaluating the initializer tells it. */
  typeOfInitializer(declaration: VariableDeclaration): Type | undefined;
}
