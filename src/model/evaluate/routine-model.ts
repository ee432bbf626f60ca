import type { LinkModel } from "../linking/link-model.js";
import type { Routines } from "./routines.js";

/** Adds what each body does by itself. */
export interface RoutineModel extends LinkModel {
  readonly routines: Routines;
}
