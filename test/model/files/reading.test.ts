import { describe, expect, test } from "@jest/globals";
import { standardOfBuild } from "../../../src/model/files/build-standard.js";
import { IncludeResolver } from "../../../src/model/files/include-resolver.js";
import { variablesOf } from "../../../src/model/names/static-variables.js";
import { programOf } from "../../support/project.js";

describe("an include", () => {
  const resolver = new IncludeResolver([
    "include/app/log.h",
    "src/util.h",
    "src/net/util.h",
    "a/config.h",
    "b/config.h",
    "compat/time.h",
    "ui/Panel.h",
  ]);

  test.each([
    ["beside its includer", "src/net/x.cpp", "util.h", false, ["src/net/util.h"]],
    ["by the end of its path", "src/x.cpp", "app/log.h", true, ["include/app/log.h"]],
    ["through ..", "src/net/x.cpp", "../util.h", false, ["src/util.h"]],
    ["nearest to its includer", "a/deep/x.cpp", "config.h", false, ["a/config.h"]],
    ["to several files when that is open", "x.cpp", "config.h", false, ["a/config.h", "b/config.h"]],
    ["to nothing when it is the system's", "x.cpp", "time.h", true, []],
    ["in the wrong case", "x.cpp", "UI/panel.h", false, ["ui/Panel.h"]],
  ])("resolves %s", (_, from, target, angled, paths) => {
    expect(resolver.resolve(from, target, angled)).toEqual(paths);
  });
});

describe("the standard", () => {
  const standardOf = (files: Record<string, string>) =>
    standardOfBuild(Object.entries(files).map(([path, text]) => ({ path, text: () => text })));

  test.each([
    ["CMakeLists.txt", "# set(CMAKE_CXX_STANDARD 11)\nset(CMAKE_CXX_STANDARD 20)", "c++20"],
    ["CMakeLists.txt", "target_compile_features(x PUBLIC cxx_std_14)", "c++14"],
    ["meson.build", "project('x', default_options: ['cpp_std=c++17'])", "c++17"],
    [".bazelrc", "build --cxxopt=-std=c++2a", "c++20"],
    ["Makefile", "CXXFLAGS += -std=gnu++11", "c++11"],
    ["app.pro", "CONFIG += qt c++14", "c++14"],
    ["app.vcxproj", "<LanguageStandard>stdcpp20</LanguageStandard>", "c++20"],
    ["Makefile", "CFLAGS = -std=c11", undefined],
  ])("comes from %s", (path, text, standard) => {
    expect(standardOf({ [path]: text })).toBe(standard);
  });

  test("is the oldest that the files nearest the root name", () => {
    expect(standardOf({ Makefile: "-std=c++20 -std=c++14", "vendor/x/Makefile": "-std=c++11" })).toBe("c++14");
  });
});

describe("a file", () => {
  const namesIn = async (fixture: string) => {
    const program = await programOf(fixture);
    return program.files.flatMap((file) => variablesOf(program, file)).map(({ name }) => name);
  };

  test("sees the macros of what it includes, also by a pasted name, and not those of other files", async () => {
    expect(
      await namesIn(`
        //--- macros.h
        #define MAKE_1(n) int n##_one;
        #define MAKE(count, n) MAKE_##count(n)
        //--- other.h
        #define plain renamed
        //--- main.cpp
        #include "macros.h"
        MAKE(1, a)
        int plain;`),
    ).toEqual(["a_one", "plain"]);
  });

  test("is read whatever its extension once it is included, and C and Objective-C are not", async () => {
    expect(
      await namesIn(`
        //--- c_only.h
        int inCHeader;
        //--- lib.c
        #include "c_only.h"
        int inC;
        //--- view.h
        @interface View
        @end
        int inObjectiveC;
        //--- MAIN.CPP
        #include "table.def"
        int inSource;
        //--- table.def
        int inTable;`),
    ).toEqual(["inSource", "inTable"]);
  });
});
