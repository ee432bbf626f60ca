import { BoundHit } from "../build-limits.js";
import type { BuildSystem, DeclaredBuild } from "../build.js";
import { folderOf } from "../file-tree.js";
import type { BuildReading } from "../reading.js";
import { configureFile } from "./commands/configure-file.js";
import { FILE_COMMANDS } from "./commands/file-command.js";
import { FLOW_COMMANDS, runDirectory } from "./commands/flow-commands.js";
import { listCommand } from "./commands/list-command.js";
import { mathCommand } from "./commands/math-command.js";
import { OUTSIDE_COMMANDS } from "./commands/outside-commands.js";
import { PATH_COMMANDS } from "./commands/path-commands.js";
import { PROBING_COMMANDS } from "./commands/probing-commands.js";
import { PROPERTY_COMMANDS } from "./commands/property-commands.js";
import { stringCommand } from "./commands/string-command.js";
import { TARGET_COMMANDS } from "./commands/target-commands.js";
import { VARIABLE_COMMANDS } from "./commands/variable-commands.js";
import { type Command, Evaluation } from "./evaluation.js";
import { definePlatform } from "./language/platform.js";
import { declaredTargets } from "./targets/declared-targets.js";
import { BUILD_FOLDER, virtualPath } from "./virtual-paths.js";

const LIST_FILE = "CMakeLists.txt";
const STARTS_A_BUILD = /^[ \t]*(project|cmake_minimum_required|idf_component_register)[ \t]*\(/im;

const COMMANDS = new Map<string, Command>(
  Object.entries({
    ...FILE_COMMANDS,
    ...FLOW_COMMANDS,
    ...OUTSIDE_COMMANDS,
    ...PATH_COMMANDS,
    ...PROBING_COMMANDS,
    ...PROPERTY_COMMANDS,
    ...TARGET_COMMANDS,
    ...VARIABLE_COMMANDS,
    configure_file: configureFile,
    list: listCommand,
    math: mathCommand,
    string: stringCommand,
  }),
);

/** A list file below another is a root only if it is written to stand alone. */
function isRoot(path: string, { files }: BuildReading): boolean {
  if (path !== LIST_FILE && !path.endsWith(`/${LIST_FILE}`)) return false;
  for (let folder = folderOf(path); folder !== "";) {
    folder = folderOf(folder);
    if (files.isFile(folder ? `${folder}/${LIST_FILE}` : LIST_FILE))
      return STARTS_A_BUILD.test(files.textOf(path) ?? "");
  }
  return true;
}

function read(root: string, reading: BuildReading): DeclaredBuild {
  const source = virtualPath(folderOf(root));
  const evaluation = new Evaluation(reading, COMMANDS, { path: root, line: 1 }, source);
  const start = evaluation.configurations.save();
  try {
    definePlatform(evaluation);
    evaluation.variables.setText("CMAKE_SOURCE_DIR", source);
    evaluation.variables.setText("CMAKE_BINARY_DIR", BUILD_FOLDER);
    runDirectory(evaluation);
  } catch (error) {
    if (!(error instanceof BoundHit)) throw error;
    evaluation.isIncomplete = true;
    evaluation.configurations.restore(start);
    if (error.bound === "steps") evaluation.useReserve();
  }
  evaluation.endRun();
  const targets = declaredTargets(evaluation);
  const projects = [...evaluation.projects].map(([folder, name]) => ({ name, folder }));
  return { targets, projects, installed: [...evaluation.installed], configuredFiles: evaluation.configuredFiles };
}

export const cmake: BuildSystem = { name: "CMake", isRoot, read };
