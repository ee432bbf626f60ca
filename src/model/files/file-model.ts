import type { Budget } from "../budget/budget.js";
import type { Keeper } from "../reuse/question.js";
import type { FileTargets } from "./file-targets.js";
import type { IncludeGraph } from "./include-graph.js";
import type { SourceFile } from "./source-file.js";

/** What is known before any name is looked up. Each later layer of the model extends it. */
export interface FileModel extends Keeper {
  /** The C++ files, with their facts. Work that goes through these runs again after any change. */
  readonly files: readonly SourceFile[];
  readonly includes: IncludeGraph;
  readonly targets: FileTargets;
  readonly budget: Budget;
  /** The same text means something else in another scope, so a verdict is reused only while these stay the same. */
  readonly scopes: {
    spellPlacementOf(file: SourceFile): unknown;
    spellScopeOf(file: SourceFile, declaration: number): unknown;
  };
  readonly ledger: {
    /** What `work` gives for a file. The result for the last revision is used if nothing that it read has changed. */
    recall(task: string, file: SourceFile, work: () => string[]): string[];
  };
}
