import type { RoutineModel } from "../evaluate/routine-model.js";
import type { Usage } from "./usage.js";

/** Adds which routines use a variable or call a function. */
export interface UsageModel extends RoutineModel {
  readonly usage: Usage;
}
