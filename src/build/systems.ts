import type { BuildSystem } from "./build.js";

/** Where a folder has several, the first that gives targets is its build. */
export const BUILD_SYSTEMS: readonly BuildSystem[] = [];
