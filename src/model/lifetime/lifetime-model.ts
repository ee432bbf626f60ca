import type { UsageModel } from "../usage/usage-model.js";
import type { Initialization } from "./initialization.js";

/** Adds when statics get their values. */
export interface LifetimeModel extends UsageModel {
  readonly initialization: Initialization;
}
