import type { FileModel } from "../files/file-model.js";
import type { ScopeTree } from "./scope-tree.js";
import type { ClassSymbol } from "./symbols.js";

/** Adds the scope that each declaration is in. */
export interface ScopeModel extends FileModel {
  readonly scopes: ScopeTree;
  readonly classSymbols: ClassSymbol[];
}
