import { execFileSync, spawnSync } from "node:child_process";
import { join } from "node:path";
import { beforeAll, expect, test } from "@jest/globals";
import { compareFolder } from "../../tools/cmake-compare/compare-folder.js";
import { differencesOf } from "../../tools/cmake-compare/describe.js";
import { writeQuery } from "../../tools/cmake-compare/file-api.js";
import { meetsAims } from "../../tools/cmake-compare/pairs.js";
import { folderWith, writeFiles } from "../support/folder.js";
import { projectOf } from "../support/project.js";
import { describeWith } from "../support/requires.js";

/** `@` stands for `$`, which a template literal would take. A line `//--- a b c` makes several empty files. */
function filesOf(fixture: string) {
  const oneEach = fixture.replace(/^( *)\/\/--- (.+)$/gm, (_, indentation: string, paths: string) =>
    paths.replace(/(\S+) ?/g, `${indentation}//--- $1\n`).trimEnd(),
  );
  return Object.fromEntries(projectOf(oneEach.replaceAll("@", "$")).files);
}

/** Told that the compilers work, CMake takes half the time. */
const QUICK = ["-DCMAKE_C_COMPILER_WORKS=ON", "-DCMAKE_CXX_COMPILER_WORKS=ON"];

function configure(source: string, build: string, options: Record<string, string> = {}) {
  const flags = Object.entries(options).map(([name, value]) => `-D${name}=${value}`);
  execFileSync("cmake", ["-S", source, "-B", build, ...QUICK, ...flags], { stdio: "pipe" });
}

function comparisonOf(fixture: string, buildOptions?: Record<string, string>) {
  const build = folderWith();
  writeQuery(build);
  configure(folderWith(filesOf(fixture)), build, buildOptions);
  return compareFolder(build, { buildOptions });
}

const LANGUAGE = String.raw`
  //--- CMakeLists.txt
  cmake_minimum_required(VERSION 3.20)
  project(Harbour VERSION 2.4.1 LANGUAGES CXX)
  list(APPEND CMAKE_MODULE_PATH "@{CMAKE_CURRENT_LIST_DIR}/cmake")
  include(Helpers)
  set(SHARED_PARTS common.cpp)
  foreach(folder IN ITEMS scopes calls loops text globs)
    add_subdirectory(@{folder})
  endforeach()
  add_executable(harbour @{SHARED_PARTS} @{FROM_BELOW})
  target_compile_definitions(harbour PRIVATE MINOR=@{PROJECT_VERSION_MINOR} NAME="@{PROJECT_NAME}")
  //--- cmake/Helpers.cmake
  include_guard(GLOBAL)
  function(harbour_library name)
    cmake_parse_arguments(PARSE_ARGV 1 ARG "SHARED" "PREFIX" "SOURCES;DEFINES")
    set(kind STATIC)
    if(ARG_SHARED)
      set(kind SHARED)
    endif()
    list(TRANSFORM ARG_SOURCES PREPEND "@{ARG_PREFIX}")
    add_library(@{name} @{kind} @{ARG_SOURCES} @{ARG_UNPARSED_ARGUMENTS})
    target_compile_definitions(@{name} PRIVATE @{ARG_DEFINES})
    set_property(GLOBAL APPEND PROPERTY HARBOUR_LIBRARIES @{name})
  endfunction()
  macro(collect list)
    foreach(stem @{ARGN})
      list(APPEND @{list} @{stem}.cpp)
    endforeach()
  endmacro()
  //--- scopes/CMakeLists.txt
  set(SHARED_PARTS inner.cpp)
  set(FROM_BELOW @{CMAKE_CURRENT_SOURCE_DIR}/raised.cpp PARENT_SCOPE)
  set(CACHED first.cpp CACHE STRING "")
  set(CACHED second.cpp CACHE STRING "")
  set(which SHARED_PARTS)
  #[[ add_library(commented second.cpp)
  ]]
  ADD_LIBRARY(scopes @{@{which}} [=[bracket.cpp]=] "@{CACHED}" @{FROM_BELOW})
  //--- calls/CMakeLists.txt
  harbour_library(cranes extra.cpp SHARED PREFIX parts/ SOURCES hook.cpp cable.cpp DEFINES TALL WEIGHT=3)
  collect(tug_parts engine rope)
  harbour_library(tugs SOURCES @{tug_parts})
  get_property(libraries GLOBAL PROPERTY HARBOUR_LIBRARIES)
  add_executable(port port.cpp)
  target_link_libraries(port @{libraries})
  //--- loops/CMakeLists.txt
  foreach(number RANGE 1 9 2)
    if(number EQUAL 3)
      continue()
    elseif(number GREATER 5 OR NOT EXISTS "@{CMAKE_CURRENT_SOURCE_DIR}/pier@{number}.cpp")
      break()
    endif()
    add_executable(pier@{number} pier@{number}.cpp)
  endforeach()
  set(left 2)
  while(left GREATER 0)
    math(EXPR odd "@{left} * 4 - 1")
    list(APPEND rest pier@{odd}.cpp)
    math(EXPR left "@{left} - 1")
  endwhile()
  add_library(piers OBJECT @{rest})
  return()
  add_library(never pier1.cpp)
  //--- text/CMakeLists.txt
  set(names Buoy-Red Buoy-Green Buoy-Red Anchor Wreck)
  list(REMOVE_DUPLICATES names)
  list(REMOVE_ITEM names Wreck)
  list(SORT names)
  list(POP_FRONT names first)
  foreach(name IN LISTS names)
    string(TOLOWER "@{name}" file)
    string(REPLACE "-" "_" file "@{file}")
    string(REGEX REPLACE "^[A-Za-z]+-(.*)$" "\\1Light" target "@{name}")
    add_library(@{target} MODULE @{file}.cpp)
    if(name MATCHES "-(G[a-z]+)")
      target_compile_definitions(@{target} PRIVATE @{CMAKE_MATCH_1} @{first})
    endif()
  endforeach()
  //--- globs/CMakeLists.txt
  file(GLOB_RECURSE all CONFIGURE_DEPENDS src/*.cpp src/*.h)
  list(FILTER all EXCLUDE REGEX "_old\\.cpp$")
  aux_source_directory(flat all)
  add_library(charts @{all})
  file(GLOB demos RELATIVE @{CMAKE_CURRENT_SOURCE_DIR} demo?.cpp)
  foreach(demo @{demos})
    get_filename_component(stem @{demo} NAME_WE)
    add_executable(@{stem} @{demo})
  endforeach()
  //--- common.cpp scopes/inner.cpp scopes/raised.cpp scopes/first.cpp scopes/second.cpp scopes/bracket.cpp
  //--- calls/extra.cpp calls/parts/hook.cpp calls/parts/cable.cpp calls/engine.cpp calls/rope.cpp calls/port.cpp
  //--- loops/pier1.cpp loops/pier3.cpp loops/pier5.cpp loops/pier7.cpp text/buoy_red.cpp text/buoy_green.cpp
  //--- globs/src/map.cpp globs/src/map.h globs/src/map_old.cpp globs/src/deep/tide.cpp globs/flat/depth.cc
  //--- globs/flat/below/unused.cpp globs/demo1.cpp globs/demo2.cpp globs/demo10.cpp`;

const REQUIREMENTS = String.raw`
  //--- CMakeLists.txt
  cmake_minimum_required(VERSION 3.20)
  project(Mill C CXX)
  set(CMAKE_CXX_STANDARD 14)
  add_compile_definitions(EVERYWHERE)
  include_directories(include)
  add_subdirectory(usage)
  add_subdirectory(folder)
  add_subdirectory(expressions)
  configure_file(version.cpp.in version.cpp)
  add_executable(mill main.cpp legacy.c @{CMAKE_CURRENT_BINARY_DIR}/version.cpp)
  target_link_libraries(mill PRIVATE Mill::wheel)
  add_custom_target(notes SOURCES notes.cpp)
  //--- usage/CMakeLists.txt
  add_library(water INTERFACE)
  target_compile_definitions(water INTERFACE WET)
  target_compile_features(water INTERFACE cxx_std_20)
  add_library(gears STATIC gears.cpp)
  target_compile_definitions(gears PUBLIC TEETH=12 PRIVATE OILED INTERFACE USES_GEARS)
  target_include_directories(gears PUBLIC gears)
  add_library(wheel SHARED wheel.cpp)
  add_library(Mill::wheel ALIAS wheel)
  target_link_libraries(wheel PUBLIC water PRIVATE gears)
  target_include_directories(wheel INTERFACE $<BUILD_INTERFACE:@{CMAKE_CURRENT_SOURCE_DIR}/api> $<INSTALL_INTERFACE:include>)
  target_sources(wheel PRIVATE spokes.cpp INTERFACE hub.cpp)
  //--- folder/CMakeLists.txt
  add_library(early early.cpp)
  add_definitions(-DLATE=1)
  include_directories(BEFORE private)
  set(CMAKE_CXX_STANDARD 17)
  add_library(stones OBJECT stones.cpp)
  add_executable(grind grind.cpp $<TARGET_OBJECTS:stones>)
  set_target_properties(grind PROPERTIES CXX_STANDARD 11 COMPILE_DEFINITIONS "COARSE;FINE=0")
  set_property(TARGET early APPEND PROPERTY SOURCES added.cpp)
  target_compile_options(stones PRIVATE -DBY_FLAG -Wall)
  //--- expressions/CMakeLists.txt
  set(FAST ON)
  add_library(sails STATIC sails.cpp $<$<BOOL:@{FAST}>:fast.cpp> $<$<NOT:$<BOOL:@{FAST}>>:slow.cpp>
    $<IF:$<PLATFORM_ID:Windows>,windows.cpp,posix.cpp>)
  target_compile_definitions(sails PRIVATE $<$<STREQUAL:a,a>:SAME> $<$<CXX_COMPILER_ID:MSVC>:MICROSOFT>
    $<$<AND:1,$<OR:0,1>>:LOGIC> $<UPPER_CASE:loud>)
  target_link_libraries(sails PRIVATE $<$<BOOL:@{FAST}>:gears>)
  //--- main.cpp legacy.c notes.cpp version.cpp.in include/mill.h
  //--- usage/gears.cpp usage/wheel.cpp usage/spokes.cpp usage/hub.cpp usage/gears/gears.h usage/api/wheel.h
  //--- folder/early.cpp folder/added.cpp folder/stones.cpp folder/grind.cpp folder/private/stones.h
  //--- expressions/sails.cpp expressions/fast.cpp expressions/slow.cpp expressions/windows.cpp expressions/posix.cpp`;

const OPTIONS = String.raw`
  //--- CMakeLists.txt
  cmake_minimum_required(VERSION 3.20)
  project(Radio CXX)
  include(CMakeDependentOption)
  option(WITH_TUNER "" ON)
  option(WITH_TOOLS "" OFF)
  cmake_dependent_option(WITH_SCANNER "" ON "WITH_TOOLS" OFF)
  set(BAND fm CACHE STRING "")
  add_library(radio radio.cpp @{BAND}.cpp)
  if(WITH_TUNER)
    target_sources(radio PRIVATE tuner.cpp)
    target_compile_definitions(radio PUBLIC HAS_TUNER)
  else()
    target_sources(radio PRIVATE fixed.cpp)
  endif()
  if(WIN32)
    target_sources(radio PRIVATE windows.cpp)
  elseif(CMAKE_SYSTEM_NAME STREQUAL "Linux" AND UNIX)
    target_sources(radio PRIVATE linux.cpp)
  endif()
  if(WITH_TOOLS)
    add_subdirectory(tools)
  endif()
  //--- tools/CMakeLists.txt
  add_executable(dial dial.cpp)
  target_link_libraries(dial radio)
  if(WITH_SCANNER)
    target_sources(dial PRIVATE scanner.cpp)
  endif()
  //--- radio.cpp am.cpp fm.cpp tuner.cpp fixed.cpp windows.cpp linux.cpp tools/dial.cpp tools/scanner.cpp`;

describeWith("cmake", "our targets are CMake's", () => {
  const given = { WITH_TUNER: "OFF", WITH_TOOLS: "ON", BAND: "am", BUILD_SHARED_LIBS: "ON" };

  test.each([
    ["scopes, functions, loops, strings, lists and globs", LANGUAGE, undefined, 22],
    ["usage requirements, properties and generator expressions", REQUIREMENTS, undefined, 13],
    ["options and platforms, by default", OPTIONS, undefined, 4],
    ["options that are given", OPTIONS, given, 6],
  ])("%s", (_, fixture, options, pairs) => {
    const comparison = comparisonOf(fixture, options);
    expect(differencesOf(comparison)).toEqual([]);
    expect(comparison.unread).toEqual([]);
    expect(comparison.pairs).toMatchObject({ cmakeCount: pairs, defaultCount: pairs });
    expect(meetsAims(comparison.pairs)).toBe(true);
  });
});

describeWith("cmake", "the comparison", () => {
  const CONFIGURED = `
    //--- CMakeLists.txt
    cmake_minimum_required(VERSION 3.20)
    project(Kiln CXX)
    set(CMAKE_CXX_STANDARD 20)
    add_library(clay STATIC clay.cpp)
    add_library(glaze STATIC glaze.cpp)
    add_executable(kiln kiln.cpp fire.cpp door.cpp)
    target_compile_definitions(kiln PRIVATE HOT)
    target_include_directories(kiln PRIVATE bricks)
    target_link_libraries(kiln clay)
    //--- clay.cpp glaze.cpp kiln.cpp fire.cpp door.cpp smoke.cpp bricks/brick.h`;
  const EDITED = `
    //--- CMakeLists.txt
    project(Kiln CXX)
    option(WITH_DOOR "" OFF)
    add_library(clay SHARED clay.cpp)
    set(CMAKE_CXX_STANDARD 17)
    add_executable(kiln kiln.cpp smoke.cpp)
    if(WITH_DOOR)
      target_sources(kiln PRIVATE door.cpp)
    endif()`;
  const source = folderWith(filesOf(CONFIGURED));
  const build = join(source, "out");
  const run = (...parts: string[]) =>
    spawnSync(process.execPath, ["--import", "tsx", "tools/cmake-compare/main.ts", ...parts], { encoding: "utf8" });

  beforeAll(() => configure(source, build));

  test("runs CMake only when asked to", () => {
    expect(() => compareFolder(source)).toThrow("is not a folder that CMake configured");
    expect(() => compareFolder(build)).toThrow("has no reply yet");
    expect(differencesOf(compareFolder(build, { configure: true }))).toEqual([]);
  });

  test("reports each difference, once the build file is no longer what CMake read", () => {
    compareFolder(build, { configure: true });
    writeFiles(source, filesOf(EDITED));
    expect(differencesOf(compareFolder(build))).toEqual(
      expect.arrayContaining([
        "missing, ours is shared: clay (static): clay.cpp",
        "missing, no such target: glaze (static): glaze.cpp",
        "missing, not among its sources: kiln (executable): fire.cpp",
        "extra: kiln (executable): smoke.cpp",
        "only optional: kiln (executable): door.cpp",
        "standard that only CMake has: kiln: c++20",
        "standard that only we have: kiln: c++17",
        "defines that only CMake has: kiln: HOT",
        "include folders that only CMake has: kiln: bricks",
        "links that only CMake has: kiln: clay",
      ]),
    );
    const { status, stdout } = run(build, "-DWITH_DOOR:BOOL=ON");
    expect(stdout).toContain("with the right kind: 2 of 5 (40.0%)");
    expect(stdout).toContain("not CMake's: 1 of 4 (25.0%)");
    expect(status).toBe(1);
  });
});

test.each([
  [5, 5, true],
  [6, 0, false],
  [0, 6, false],
])("with %i of 100 pairs missing and %i extra, the aims are met: %s", (missing, extra, isMet) => {
  const some = (length: number) =>
    Array.from({ length }, () => ({ target: "a", kind: "static" as const, source: "a.cpp", why: "" }));
  const pairs = { cmakeCount: 100, defaultCount: 100, missing: some(missing), extra: some(extra), onlyOptional: [] };
  expect(meetsAims(pairs)).toBe(isMet);
});
