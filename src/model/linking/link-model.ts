import type { TypeModel } from "../types/type-model.js";
import type { BuiltCode } from "./built-code.js";
import type { Linkage } from "./linkage.js";

/** Adds which definitions end up in one program. */
export interface LinkModel extends TypeModel {
  readonly linkage: Linkage;
  readonly built: BuiltCode;
}
