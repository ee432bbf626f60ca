import { posix } from "node:path";
import type { Evaluation } from "../evaluation.js";
import { call, inNewScope, runBody, runFile, scriptOf } from "../language/interpreter.js";
import { type Argument, flattened, quoted } from "../values/alternatives.js";
import { ALWAYS, not, or } from "../values/guard.js";
import { isUnknown, nonEmpty, textsOf, valueOf, whereAny, whereHas } from "../values/guarded-list.js";
import { absolutePath, BUILD_FOLDER, isAbsolute, relativePath, repositoryPath } from "../virtual-paths.js";
import { type Commands, forEach, listOf, onFirst, onWords, withModes, wordAfter } from "./command-forms.js";
import { declareOption } from "./variable-commands.js";

const INHERITED_PROPERTIES = [
  "DEFINITIONS",
  "COMPILE_DEFINITIONS",
  "COMPILE_OPTIONS",
  "INCLUDE_DIRECTORIES",
  "LINK_LIBRARIES",
  "LINK_OPTIONS",
];

const INSTALL_FOLDERS = {
  BINDIR: "bin",
  SBINDIR: "sbin",
  LIBDIR: "lib",
  LIBEXECDIR: "libexec",
  INCLUDEDIR: "include",
  SYSCONFDIR: "etc",
  LOCALSTATEDIR: "var",
  DATAROOTDIR: "share",
  DATADIR: "share",
  DOCDIR: "share/doc",
  MANDIR: "share/man",
  LOCALEDIR: "share/locale",
};

/** The repository's own module of that name. */
export function moduleNamed(cmake: Evaluation, name: string): string | undefined {
  const paths = nonEmpty(cmake.variables.get("CMAKE_MODULE_PATH")).map(({ text }) =>
    cmake.sourcePath(`${text}/${name}.cmake`),
  );
  cmake.spend(paths.length);
  return paths.find((path) => cmake.isFile(path));
}

function includeStandardModule(cmake: Evaluation, name: string): void {
  if (name === "CTest") declareOption(cmake, "BUILD_TESTING", ALWAYS);
  else if (name.startsWith("Find")) call(cmake, "find_package", [quoted(valueOf(name.slice(4)))]);
  else if (name === "GNUInstallDirs") {
    for (const [key, folder] of Object.entries(INSTALL_FOLDERS)) {
      const { cache } = cmake.variables;
      if (!cache.knows(`CMAKE_INSTALL_${key}`)) cache.set(`CMAKE_INSTALL_${key}`, valueOf(folder));
      cmake.variables.setText(`CMAKE_INSTALL_FULL_${key}`, `/usr/local/${folder}`);
    }
  }
}

function include(cmake: Evaluation, [name = "", ...options]: string[]): void {
  const isModule = !isAbsolute(name) && !/\.(cmake|txt)$|\//.test(name) && !isUnknown(name);
  const written = (isAbsolute(name) ? undefined : moduleNamed(cmake, name)) ?? cmake.sourcePath(name);
  const output = cmake.outputs.get(written);
  const isThere = cmake.isFile(written) || output?.text !== undefined;
  cmake.variables.setText(wordAfter(options, "RESULT_VARIABLE"), isThere || isModule ? written : "NOTFOUND");
  // A module that wraps CMake's own one of the same name includes that.
  if (isThere && !(isModule && repositoryPath(written) === cmake.at.path)) runFile(cmake, written);
  else if (isModule) includeStandardModule(cmake, name);
  else if (!options.includes("OPTIONAL")) cmake.skip(`${described(written)} is included, and is not in the repository`);
}

const described = (path: string): string =>
  repositoryPath(path) ?? (isUnknown(posix.basename(path)) ? "a file" : posix.basename(path));

/** Runs the `CMakeLists.txt` of the present directory. */
export function runDirectory(cmake: Evaluation): void {
  const { source, binary, properties, deferred } = cmake.directory;
  cmake.variables.setText("CMAKE_CURRENT_SOURCE_DIR", source);
  cmake.variables.setText("CMAKE_CURRENT_BINARY_DIR", binary);
  properties.set("SOURCE_DIR", valueOf(source));
  properties.set("BINARY_DIR", valueOf(binary));
  runFile(cmake, `${source}/CMakeLists.txt`);
  for (const run of deferred) run();
}

export function addSubdirectory(cmake: Evaluation, folder: string, binaryFolder?: string): void {
  const parent = cmake.directory;
  const source = cmake.sourcePath(folder);
  if (!cmake.isFile(`${source}/CMakeLists.txt`)) {
    cmake.variables.addPackage(posix.basename(source), ALWAYS);
    return cmake.skip(
      `the subdirectory ${repositoryPath(source) ?? "that is added"} has no CMakeLists.txt in the repository`,
    );
  }
  const binary = absolutePath(parent.binary, binaryFolder ?? relativePath(parent.source, source));
  parent.properties.append("SUBDIRECTORIES", valueOf(source));
  inNewScope(cmake, () => {
    cmake.directory = cmake.addDirectory(source, binary);
    const { properties } = cmake.directory;
    for (const name of INHERITED_PROPERTIES) properties.set(name, parent.properties.get(name));
    properties.set("PARENT_DIRECTORY", valueOf(parent.source));
    runDirectory(cmake);
    cmake.directory = parent;
  });
}

function project(cmake: Evaluation, [name = "", ...words]: string[]): void {
  const { variables, directory } = cmake;
  const isTopLevel = directory.binary === BUILD_FOLDER;
  const version = wordAfter(words, "VERSION") ?? "";
  const [major = "", minor = "", patch = "", tweak = ""] = isUnknown(version)
    ? Array<string>(4).fill(version)
    : version.split(".");
  const facts = {
    SOURCE_DIR: directory.source,
    BINARY_DIR: directory.binary,
    IS_TOP_LEVEL: isTopLevel ? "ON" : "OFF",
    DESCRIPTION: wordAfter(words, "DESCRIPTION") ?? "",
    HOMEPAGE_URL: wordAfter(words, "HOMEPAGE_URL") ?? "",
  };
  const versions = {
    VERSION: version,
    VERSION_MAJOR: major,
    VERSION_MINOR: minor,
    VERSION_PATCH: patch,
    VERSION_TWEAK: tweak,
  };
  for (const [key, text] of Object.entries({ ...facts, ...(version ? versions : {}) })) {
    for (const prefix of ["PROJECT", name, ...(isTopLevel ? ["CMAKE_PROJECT"] : [])])
      variables.setText(`${prefix}_${key}`, text);
    if (key.endsWith("_DIR")) variables.cache.set(`${name}_${key}`, valueOf(text));
  }
  variables.setText("PROJECT_NAME", name);
  if (isTopLevel || !variables.scope.knows("CMAKE_PROJECT_NAME")) variables.setText("CMAKE_PROJECT_NAME", name);
  const folder = repositoryPath(directory.source) ?? "";
  if (!cmake.projects.has(folder)) cmake.projects.set(folder, isUnknown(name) ? posix.basename(folder) : name);
}

function leave(cmake: Evaluation, exit: keyof Evaluation["exits"]): void {
  cmake.exits = { ...cmake.exits, [exit]: or(cmake.exits[exit], cmake.configurations.path) };
}

function includeGuard(cmake: Evaluation, [reach]: string[]): void {
  const table = reach === "GLOBAL" ? cmake.propertiesOf("GLOBAL") : cmake.variables.scope;
  const name = `included ${cmake.at.path}`;
  const isIncluded = whereAny(table.get(name));
  cmake.configurations.under(not(isIncluded), () => table.set(name, valueOf("1")));
  cmake.configurations.under(isIncluded, () => leave(cmake, "return"));
}

const callNamed = onFirst((cmake, name, args) => cmake.nested(() => call(cmake, name.toLowerCase(), args)));

function defer(cmake: Evaluation, args: Argument[]): void {
  const words = args.map(({ value }) => cmake.likeliest(value));
  if (!words.includes("CALL")) return;
  const { at, configurations } = cmake;
  const { path } = configurations;
  const directory = cmake.directories.get(cmake.sourcePath(wordAfter(words, "DIRECTORY") ?? ""));
  directory?.deferred.push(() => {
    cmake.at = at;
    cmake.spend(10);
    configurations.under(path, () => callNamed(cmake, args.slice(words.indexOf("CALL") + 1), ""));
  });
}

export const FLOW_COMMANDS: Commands = {
  include: onWords(include),
  include_guard: onWords(includeGuard),
  add_subdirectory: onFirst((cmake, folder, args) => {
    const binary = textsOf(listOf(args)).find((text) => text !== "EXCLUDE_FROM_ALL" && text !== "SYSTEM");
    addSubdirectory(cmake, folder, binary);
  }),
  subdirs: (cmake, args) => {
    const folders = listOf(args).filter(({ text }) => text !== "EXCLUDE_FROM_ALL" && text !== "PREORDER");
    forEach(cmake, folders, (folder) => addSubdirectory(cmake, folder));
  },
  project: onWords(project),
  return: (cmake, args) => {
    const { scope } = cmake.variables;
    forEach(cmake, flattened(args.slice(1)), (name) => scope.setInParent(name, scope.get(name)));
    leave(cmake, "return");
  },
  break: (cmake) => leave(cmake, "break"),
  continue: (cmake) => leave(cmake, "continue"),
  message: ({ configurations }, args) => {
    const isFatal = whereHas(args[0]?.value ?? [], "FATAL_ERROR");
    if (configurations.truthOf(isFatal) === "always") configurations.fail();
  },
  cmake_language: withModes({
    CALL: callNamed,
    DEFER: defer,
    EVAL: onWords((cmake, [, ...code]) => {
      const { line } = cmake.at;
      if (code.some((text) => isUnknown(text.charAt(0)))) return cmake.skip("the code that is evaluated is not known");
      const { statements } = scriptOf(cmake, code.join(" "));
      runBody(
        cmake,
        statements.map((statement) => ({ ...statement, line })),
      );
    }),
  }),
};
