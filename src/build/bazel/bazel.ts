import { posix } from "node:path";
import type { BuildSystem } from "../build.js";
import { folderOf } from "../file-tree.js";
import type { BuildReading } from "../reading.js";
import { always } from "../script/script-values.js";
import { quotedWordsOf, unquoted } from "../shell-words.js";
import type { DeclaredTarget, Item } from "../target.js";
import { BazelInterpreter } from "./bazel-interpreter.js";
import { BUILD_FILES, fileAmong, folderWith, Workspace, WORKSPACE_FILES } from "./bazel-labels.js";
import { BazelTargets } from "./bazel-targets.js";

const isAmong = (names: readonly string[], path: string): boolean => names.includes(posix.basename(path));

/** The compiler flags that `.bazelrc` gives to every build on Linux. */
function commonFlags(folder: string, reading: BuildReading): Item[] {
  const lines = reading.enter(posix.join(folder, ".bazelrc"))?.replaceAll("\\\n", " ").split("\n") ?? [];
  return lines.flatMap((line) => {
    if (!/^\s*(build|common)(:linux)?\s/.test(line)) return [];
    const words = quotedWordsOf(line.split("#", 1)[0] ?? "").map(unquoted);
    return words.flatMap((word, index) => {
      const option = /^--(?:copt|cxxopt)(?:=(.*))?$/.exec(word);
      return option ? [always(option[1] ?? words[index + 1] ?? "")] : [];
    });
  });
}

/** The names that a workspace gives itself. */
function namesOf(folder: string, reading: BuildReading): string[] {
  return WORKSPACE_FILES.flatMap((file) => {
    const declaration = /^(?:module|workspace)\(([^)]{0,2000})/m.exec(
      reading.enter(posix.join(folder, file)) ?? "",
    )?.[1];
    return [...(declaration ?? "").matchAll(/name\s*=\s*["']([\w.-]+)/g)].map(([, name = ""]) => name);
  });
}

export const bazel: BuildSystem = {
  name: "Bazel",

  isRoot(path, { files }) {
    if (isAmong(WORKSPACE_FILES, path)) return true;
    if (!isAmong(BUILD_FILES, path) || folderWith(WORKSPACE_FILES, path, files) !== undefined) return false;
    // A file called BUILD may also be prose or a shell script.
    return /\bname ?= ?["']/.test(files.textOf(path) ?? "");
  },

  read(root, reading) {
    const { files } = reading;
    const marked = folderWith(WORKSPACE_FILES, root, files);
    const folder = marked ?? "";
    const names = namesOf(folder, reading);
    const script = new BazelInterpreter(new Workspace(folder, names), reading);
    for (const path of files.filesUnder(folder)) {
      if (!isAmong(BUILD_FILES, path) || folderWith(WORKSPACE_FILES, path, files) !== marked) continue;
      reading.entered.add(path);
      if (!script.isSpent && path === fileAmong(BUILD_FILES, folderOf(path), files)) script.readPackage(path);
    }
    const maker = new BazelTargets(script, commonFlags(folder, reading));
    const targets: DeclaredTarget[] = [];
    for (const rule of script.rules.values()) {
      if (script.isSpent) break;
      script.attempt(() => {
        const target = maker.targetOf(rule);
        if (!target) return;
        reading.check("targets", targets.length + 1, rule.at);
        targets.push(target);
      });
    }
    if (script.hasHitBound) for (const { traits } of targets) traits.isOpenEnded = true;
    return { targets, projects: marked === undefined ? [] : [{ name: names[0] ?? posix.basename(folder), folder }] };
  },
};
