import { automake } from "./automake/automake.js";
import { bazel } from "./bazel/bazel.js";
import type { BuildSystem } from "./build.js";
import { cmake } from "./cmake/cmake.js";
import { meson } from "./meson/meson.js";
import { msbuild } from "./msbuild/msbuild.js";
import { qmake } from "./qmake/qmake.js";

/** Where a folder has several, the first that gives targets is its build. */
export const BUILD_SYSTEMS: readonly BuildSystem[] = [cmake, meson, bazel, automake, qmake, msbuild];
