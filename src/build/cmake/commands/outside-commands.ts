import type { Command, Evaluation } from "../evaluation.js";
import type { Argument } from "../values/alternatives.js";
import { elementOf, textsOf, type Value, valueOf } from "../values/guarded-list.js";
import { type Commands, each, ignored, listOf, onFirst, onTarget, sectionsOf } from "./command-forms.js";
import { globbed } from "./file-command.js";
import { addTarget, declareTarget, linkLibraries, withAbsolutePaths } from "./target-commands.js";

const SOURCE = /\.(c|cc|cpp|cxx|cu)$/;
const LIBRARY_TYPE = /^(STATIC|SHARED|MODULE|OBJECT|INTERFACE)$/;

/** A command that we do not know may change a target that it names, build sources, or set a variable. */
export function runUnknownCommand(cmake: Evaluation, args: Argument[], name: string): void {
  const { variables } = cmake;
  const words = textsOf(listOf(args));
  const targets = words.flatMap((word) => cmake.targetNamed(word) ?? []);
  for (const target of targets)
    target.isOpenEnded ||= cmake.configurations.path.truth !== "optional" || target.guard.truth === "optional";
  if (targets.length > 0 || words.some((word) => SOURCE.test(word))) cmake.skip(`the command ${name}() is not known`);
  for (const word of [words[0], words.at(-1)]) {
    const isNew = word !== undefined && !cmake.targets.has(word) && variables.get(word).length === 0;
    if (isNew && /^[A-Za-z_]\w*$/.test(word) && word.includes("_")) variables.setUnknown(word);
  }
}

/** The options of these commands are words in capitals, which no source is. */
const withoutOptions = (args: Value): Value =>
  args.filter(({ text }) => !/^[A-Z_]+$/.test(text) || LIBRARY_TYPE.test(text));

function making(type: "EXECUTABLE" | "MODULE" | "LIBRARY", isTest = false): Command {
  return onFirst((cmake, name, args) => {
    const given = withoutOptions(listOf(args));
    const isModule = type === "MODULE" && !given.some(({ text }) => LIBRARY_TYPE.test(text));
    addTarget(cmake, name, isModule ? [elementOf(type), ...given] : given, type === "EXECUTABLE");
    if (isTest) cmake.tested.add(name);
  });
}

/** A generator that adds its outputs to the variables which it names first. */
const generating =
  (count: number, extension: string): Command =>
  (cmake, args, command) => {
    for (const [index, name] of textsOf(listOf(args)).slice(0, count).entries()) {
      const output = cmake.binaryPath(`${command}_${name}${index === 0 ? extension : ".h"}`);
      cmake.outputs.set(output, { inputs: [], isKnown: false });
      const target = cmake.targetNamed(name);
      if (target) target.properties.append("SOURCES", valueOf(output));
      else cmake.variables.append(name, valueOf(output));
    }
  };

const grammarTarget: Command = (cmake, args, command) => {
  const [name, input = "", written = ""] = textsOf(listOf(args));
  const output = cmake.binaryPath(written);
  const prefix = `${command === "bison_target" ? "BISON" : "FLEX"}_${name}`;
  cmake.outputs.set(output, { inputs: [cmake.sourcePath(input)], isKnown: true });
  for (const suffix of ["OUTPUTS", "OUTPUT_SOURCE"]) cmake.variables.setText(`${prefix}_${suffix}`, output);
  cmake.variables.setText(`${prefix}_OUTPUT_HEADER`, `${output}.h`);
};

/** An ESP-IDF component is a static library with its folder's name. */
function registerComponent(cmake: Evaluation, args: Argument[]): void {
  const { source } = cmake.directory;
  const name = source.slice(source.lastIndexOf("/") + 1);
  const lists = ["SRCS", "SRC_DIRS", "EXCLUDE_SRCS", "INCLUDE_DIRS", "PRIV_INCLUDE_DIRS", "REQUIRES", "PRIV_REQUIRES"];
  const others = ["LDFRAGMENTS", "EMBED_FILES", "EMBED_TXTFILES", "REQUIRED_IDF_TARGETS", "KCONFIG", "WHOLE_ARCHIVE"];
  const sections = sectionsOf(cmake, listOf(args), { lists: [...lists, ...others] });
  const excluded = new Set(textsOf(withAbsolutePaths(cmake, sections.of("EXCLUDE_SRCS"))));
  const found = withAbsolutePaths(cmake, sections.of("SRC_DIRS")).flatMap(({ text, guard }) =>
    globbed(cmake, `${text}/*`, false, false)
      .filter((path) => SOURCE.test(path) && !excluded.has(path))
      .map((path) => elementOf(path, guard)),
  );
  const target = declareTarget(cmake, name, valueOf("STATIC_LIBRARY"), [...sections.of("SRCS"), ...found]);
  if (!target) return;
  // The framework links it into a program that no file of the repository describes.
  target.isOpenEnded = true;
  target.properties.append("INCLUDE_DIRECTORIES", sections.of("INCLUDE_DIRS", "PRIV_INCLUDE_DIRS"));
  target.properties.append("INTERFACE_INCLUDE_DIRECTORIES", sections.of("INCLUDE_DIRS"));
  linkLibraries(cmake, target, [...sections.of("REQUIRES"), elementOf("PRIVATE"), ...sections.of("PRIV_REQUIRES")]);
  cmake.variables.setText("COMPONENT_LIB", name);
}

const forQt = (names: string): string =>
  names
    .split(" ")
    .flatMap((name) => ["qt", "qt4", "qt5", "qt6"].map((prefix) => `${prefix}_${name}`))
    .join(" ");

/** Well-known commands of CMake's modules and of other packages. A definition in the repository comes first. */
export const OUTSIDE_COMMANDS: Commands = {
  ...each(`${forQt("add_executable")} cuda_add_executable hip_add_executable`, making("EXECUTABLE")),
  ...each(`${forQt("add_library")} cuda_add_library hip_add_library`, making("LIBRARY")),
  ...each(
    `${forQt("add_plugin")} pybind11_add_module nanobind_add_module python_add_library python3_add_library`,
    making("MODULE"),
  ),
  ...each("catkin_add_gtest catkin_add_gmock ament_add_gtest ament_add_gmock", making("EXECUTABLE", true)),
  ...each(forQt("wrap_cpp add_resources add_big_resources add_dbus_adaptor add_dbus_interface"), generating(1, ".cpp")),
  ...each(forQt("wrap_ui add_translation create_translation"), generating(1, ".h")),
  ...each(
    forQt("add_qml_module"),
    onTarget((cmake, target, args) => {
      const lists = ["SOURCES", "QML_FILES", "RESOURCES", "URI", "VERSION", "IMPORTS", "DEPENDENCIES"];
      target.properties.append("SOURCES", withAbsolutePaths(cmake, sectionsOf(cmake, args, { lists }).of("SOURCES")));
      target.isOpenEnded = true;
    }),
  ),
  protobuf_generate_cpp: generating(2, ".cc"),
  ...each("bison_target flex_target", grammarTarget),
  idf_component_register: registerComponent,
  ament_target_dependencies: onTarget(linkLibraries),
  // These bear on nothing that is read here.
  ...each(
    `add_dependencies enable_testing enable_language mark_as_advanced source_group export set_tests_properties
     define_property link_directories target_link_directories target_precompile_headers include_regular_expression
     variable_watch configure_package_config_file write_basic_package_version_file generate_export_header
     cmake_push_check_state cmake_pop_check_state cmake_reset_check_state feature_summary add_feature_info
     set_package_properties externalproject_add externalproject_add_step fetchcontent_getproperties
     add_flex_bison_dependency doxygen_add_docs cpack_add_component cpack_add_component_group make_directory
     cmake_print_variables cmake_print_properties select_library_configurations find_package_message catkin_package
     ament_package ament_export_targets ament_export_libraries ament_export_dependencies
     ${forQt("finalize_executable finalize_target standard_project_setup use_modules")}`,
    ignored,
  ),
};
