import { posix } from "node:path";
import type { BuildSystem } from "../build.js";
import { folderOf } from "../file-tree.js";
import type { DeclaredTarget } from "../target.js";
import { MesonInterpreter } from "./meson-interpreter.js";
import { MesonTargetReader, namesOf } from "./meson-targets.js";

export const meson: BuildSystem = {
  name: "Meson",

  isRoot: (path, { files }) =>
    posix.basename(path) === "meson.build" && /^[ \t]*project[ \t]*\(/m.test(files.textOf(path) ?? ""),

  read(root, reading) {
    const script = new MesonInterpreter(folderOf(root), reading);
    script.at = { path: root, line: 1 };
    script.attempt(() => script.readProject());
    const names = namesOf(script.targets);
    const targets: DeclaredTarget[] = [];
    for (const target of script.targets) {
      if (script.isSpent) break;
      script.attempt(() => targets.push(new MesonTargetReader(target, script, names).read()));
    }
    if (script.hasHitBound || script.hasUnreadFile) for (const { traits } of targets) traits.isOpenEnded = true;
    const { installed, configuredFiles } = script;
    return {
      targets,
      installed,
      configuredFiles,
      projects: script.projects.map(({ name, folder }) => ({ name, folder })),
    };
  },
};
