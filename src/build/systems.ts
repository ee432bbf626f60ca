import { automake } from "./automake/automake.js";
import type { BuildSystem } from "./build.js";
import { msbuild } from "./msbuild/msbuild.js";
import { qmake } from "./qmake/qmake.js";

/** Where a folder has several, the first that gives targets is its build. */
export const BUILD_SYSTEMS: readonly BuildSystem[] = [automake, qmake, msbuild];
