import type { Evaluation } from "../evaluation.js";
import { and, anyOf, type Guard, not } from "../values/guard.js";
import { choice, type Element, elementOf, type Value, valueOf } from "../values/guarded-list.js";
import { OUTSIDE } from "../virtual-paths.js";

/** What the default configuration has. Another may have anything. */
const USUAL_VALUES: Record<string, string> = {
  CMAKE_VERSION: "3.31.0",
  CMAKE_MAJOR_VERSION: "3",
  CMAKE_MINOR_VERSION: "31",
  CMAKE_PATCH_VERSION: "0",
  CMAKE_GENERATOR: "Unix Makefiles",
  CMAKE_SYSTEM_PROCESSOR: "x86_64",
  CMAKE_HOST_SYSTEM_PROCESSOR: "x86_64",
  CMAKE_LIBRARY_ARCHITECTURE: "x86_64-linux-gnu",
  CMAKE_SIZEOF_VOID_P: "8",
  CMAKE_CXX_BYTE_ORDER: "LITTLE_ENDIAN",
  CMAKE_C_BYTE_ORDER: "LITTLE_ENDIAN",
  CMAKE_CXX_COMPILER: "/usr/bin/c++",
  CMAKE_C_COMPILER: "/usr/bin/cc",
  CMAKE_CXX_COMPILER_VERSION: "13.2.0",
  CMAKE_C_COMPILER_VERSION: "13.2.0",
  CMAKE_CROSSCOMPILING: "FALSE",
};

const FIXED_VALUES: Record<string, string> = {
  CMAKE_COMMAND: `${OUTSIDE}/cmake/cmake`,
  CMAKE_CTEST_COMMAND: `${OUTSIDE}/cmake/ctest`,
  CMAKE_ROOT: `${OUTSIDE}/cmake`,
  CMAKE_FILES_DIRECTORY: "/CMakeFiles",
  CMAKE_CFG_INTDIR: ".",
  CMAKE_DL_LIBS: "dl",
  CMAKE_EXECUTABLE_SUFFIX: "",
  CMAKE_STATIC_LIBRARY_PREFIX: "lib",
  CMAKE_STATIC_LIBRARY_SUFFIX: ".a",
  CMAKE_SHARED_LIBRARY_PREFIX: "lib",
  CMAKE_SHARED_LIBRARY_SUFFIX: ".so",
  CMAKE_CXX_COMPILER_LOADED: "1",
  CMAKE_C_COMPILER_LOADED: "1",
  CMAKE_CXX_STANDARD_DEFAULT: "17",
  CMAKE_CXX_STANDARD_COMPUTED_DEFAULT: "17",
};

/** Exactly one of the names, by default the first, or else one that is not listed. */
function oneOf({ configurations }: Evaluation, question: string, [usual = "", ...others]: string[]): Value {
  const isUsual = not(configurations.optionally(question));
  const alternatives: Element[] = [elementOf(usual, isUsual)];
  let remaining = not(isUsual);
  for (const name of others) {
    const isIt = configurations.optionally(`${question} ${name}`);
    alternatives.push(elementOf(name, and(remaining, isIt)));
    remaining = and(remaining, not(isIt));
  }
  return [...alternatives, elementOf(configurations.unknown(), remaining)];
}

const whereIn = (value: Value, ...names: string[]): Guard =>
  anyOf(value.filter(({ text }) => names.includes(text)).map(({ guard }) => guard));

/** Sets what CMake itself defines, and the user's options. */
export function definePlatform(cmake: Evaluation): void {
  const { configurations, variables } = cmake;
  const system = oneOf(cmake, "system", ["Linux", "Windows", "Darwin", "Android"]);
  const compiler = oneOf(cmake, "compiler", ["GNU", "Clang", "MSVC", "AppleClang"]);
  const [isWindows, isGnu] = [whereIn(system, "Windows"), whereIn(compiler, "GNU")];
  const isApple = whereIn(system, "Darwin");
  const flags: [string[], Guard][] = [
    [["WIN32", "CMAKE_HOST_WIN32"], isWindows],
    [["UNIX", "CMAKE_HOST_UNIX"], not(isWindows)],
    [["LINUX", "CMAKE_HOST_LINUX"], whereIn(system, "Linux")],
    [["APPLE", "CMAKE_HOST_APPLE"], isApple],
    [["ANDROID"], whereIn(system, "Android")],
    [["MSVC"], and(isWindows, whereIn(compiler, "MSVC", "Clang"))],
    [["CMAKE_COMPILER_IS_GNUCXX", "CMAKE_COMPILER_IS_GNUCC"], isGnu],
    [["CMAKE_INSTALL_PREFIX_INITIALIZED_TO_DEFAULT"], not(configurations.optionally("CMAKE_INSTALL_PREFIX"))],
  ];
  for (const [names, guard] of flags) for (const name of names) variables.set(name, valueOf("1", guard));
  for (const name of ["SYSTEM_NAME", "HOST_SYSTEM_NAME", "SYSTEM"]) variables.set(`CMAKE_${name}`, system);
  for (const language of ["C", "CXX"]) {
    variables.set(`CMAKE_${language}_COMPILER_ID`, compiler);
    variables.set(`CMAKE_${language}_COMPILER_FRONTEND_VARIANT`, choice(whereIn(compiler, "MSVC"), "MSVC", "GNU"));
    variables.cache.set(`CMAKE_${language}_FLAGS`, valueOf(""));
  }
  const features = [98, 11, 14, 17, 20, 23].map((year) => elementOf(`cxx_std_${year}`));
  variables.set("CMAKE_CXX_COMPILE_FEATURES", [...features, elementOf(configurations.unknown())]);
  variables.setUnknown("CMAKE_SYSTEM_VERSION");
  for (const [name, text] of Object.entries(FIXED_VALUES)) variables.setText(name, text);
  for (const [name, text] of Object.entries(USUAL_VALUES)) variables.set(name, changeable(cmake, name, valueOf(text)));
  variables.cache.set("CMAKE_BUILD_TYPE", oneOf(cmake, "build type", ["", "Debug", "Release"]));
  for (const [name, text] of Object.entries({ CMAKE_INSTALL_PREFIX: "/usr/local", ...cmake.reading.options })) {
    variables.cache.set(name, changeable(cmake, name, valueOf(text)));
  }
}

/** A value that holds by default, and that the user can change to anything. */
export function changeable({ configurations }: Evaluation, name: string, usual: Value): Value {
  const isChanged = configurations.optionally(name);
  const kept = usual.map((element) => ({ ...element, guard: and(element.guard, not(isChanged)) }));
  return [...kept, elementOf(configurations.unknown(), isChanged)];
}
