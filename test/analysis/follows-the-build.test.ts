import { describe, expect, test } from "@jest/globals";
import { Analyzer } from "../../src/analysis/analyzer.js";
import { memorySnapshot } from "../../src/snapshot/memory.js";
import { analyzeFiles, projectOf, settingsFor } from "../support/project.js";

/** One piece of code under several builds, each with the places that the rule then reports. */
function underBuilds(rule: string, code: string, builds: Record<string, [cmake: string, places: string[]]>) {
  const filesOf = (cmake: string) => new Map([...projectOf(code).files, ["CMakeLists.txt", cmake]]);
  const settings = settingsFor([rule]);
  const cases = Object.entries(builds).map(([name, [cmake, places]]) => [name, cmake, places] as const);

  describe(rule, () => {
    test.each(cases)("with %s", async (_, cmake, places) => {
      const cold = await analyzeFiles(filesOf(cmake), settings);
      expect(cold.findings.map(({ path, line }) => `${path}:${line}`)).toEqual(places);
      // Only the build differs, so the cache and the ledger have to follow it.
      for (const [, earlier] of cases) {
        const analyzer = new Analyzer({ jobs: 1 });
        await analyzer.analyze(memorySnapshot(filesOf(earlier)), settings);
        expect({ earlier, report: await analyzer.analyze(memorySnapshot(filesOf(cmake)), settings) }).toEqual({
          earlier,
          report: cold,
        });
      }
    });
  });
}

const APP = "add_executable(app main.cpp)\ntarget_link_libraries(app units)\n";

underBuilds(
  "init-order",
  `
  //--- units.h
  extern int scale;
  //--- units.cpp
  #include <cstdlib>
  #include "units.h"
  int scale = std::rand();
  //--- fixed.cpp
  int scale = 2;
  //--- main.cpp
  #include "units.h"
  int width = 3 * scale;
  int main() { return width; }`,
  {
    "a static library": [`add_library(units STATIC units.cpp)\n${APP}`, ["main.cpp:2"]],
    "static libraries that link to each other": [
      `add_library(units units.cpp)\nadd_library(more)\ntarget_link_libraries(units more)\ntarget_link_libraries(more units)\n${APP}`,
      ["main.cpp:2"],
    ],
    "a shared library": [`add_library(units SHARED units.cpp)\n${APP}`, []],
    "objects that a shared library takes in": [
      `add_library(parts OBJECT units.cpp)\nadd_library(units SHARED)\ntarget_link_libraries(units PUBLIC parts)\n${APP}`,
      [],
    ],
    "a shared library behind a static one": [
      `add_library(base SHARED units.cpp)\nadd_library(units STATIC)\ntarget_link_libraries(units PRIVATE base)\n${APP}`,
      [],
    ],
    "an executable that is initialized after its library": [
      "add_library(units SHARED main.cpp)\nadd_executable(app units.cpp)\ntarget_link_libraries(app units)",
      ["main.cpp:2"],
    ],
    "the constant definition linked": ["add_executable(app main.cpp fixed.cpp)\nadd_executable(other units.cpp)", []],
    "each definition in one of two programs": [
      "add_executable(app main.cpp fixed.cpp)\nadd_executable(other main.cpp units.cpp)",
      ["main.cpp:2"],
    ],
  },
);

underBuilds(
  "header-definition",
  `
  //--- plain/pin.h
  int pin() { return 1; }
  #ifdef COUNT
  int count;
  #endif
  //--- inlined/pin.h
  inline int pin() { return 2; }
  #ifdef COUNT
  int count;
  #endif
  //--- src/a.cpp
  #include "pin.h"
  //--- src/b.cpp
  #include "pin.h"`,
  {
    "one folder searched first": [
      "include_directories(plain inlined)\nadd_executable(app src/a.cpp src/b.cpp)",
      ["plain/pin.h:1"],
    ],
    "the other searched first": ["include_directories(inlined plain)\nadd_executable(app src/a.cpp src/b.cpp)", []],
    "a macro that turns an arm on": [
      "include_directories(inlined)\nadd_definitions(-DCOUNT)\nadd_executable(app src/a.cpp src/b.cpp)",
      ["inlined/pin.h:3"],
    ],
    "the includers in two programs": [
      "include_directories(plain)\nadd_executable(a src/a.cpp)\nadd_executable(b src/b.cpp)",
      [],
    ],
  },
);

const standardOf = (target: string, year: number) => `set_property(TARGET ${target} PROPERTY CXX_STANDARD ${year})\n`;
const TWO = "add_executable(uses uses.cpp)\nadd_executable(other other.cpp)\n";

underBuilds(
  "odr-used-constant",
  `
  //--- limits.h
  struct Limits { static constexpr int most = 8; };
  //--- uses.cpp
  #include "limits.h"
  int main() { const int* p = &Limits::most; return *p; }
  //--- other.cpp
  #include "limits.h"
  int main() { return Limits::most; }`,
  {
    "the use under C++14": [TWO + standardOf("uses", 14) + standardOf("other", 17), ["uses.cpp:2"]],
    "only another includer under C++14": [TWO + standardOf("uses", 17) + standardOf("other", 14), []],
    "no standard for the use, and C++14 for most sources": [
      `${TWO}add_executable(third other.cpp)\n${standardOf("other", 14)}${standardOf("third", 14)}`,
      ["uses.cpp:2"],
    ],
    "no standard for the use, and C++14 for another target": [TWO + standardOf("other", 14), []],
  },
);

underBuilds(
  "undefined-static-member",
  `
  //--- page.h
  struct Page { static int size; };
  //--- page.cpp
  #include "page.h"
  int Page::size = 4096;
  //--- main.cpp
  #include "page.h"
  int main() { return Page::size; }`,
  {
    "the definition linked": ["add_executable(app main.cpp page.cpp)", []],
    "the definition in a library that is linked": [`add_library(units page.cpp)\n${APP}`, []],
    "the definition in a library that is not": [
      "add_library(units page.cpp)\nadd_executable(app main.cpp)",
      ["page.h:1"],
    ],
    "the definition's source dropped": ["add_executable(app main.cpp)", ["page.h:1"]],
    "a list of sources that we cannot know": [
      "execute_process(COMMAND ls OUTPUT_VARIABLE more)\nadd_executable(app main.cpp ${more})",
      [],
    ],
  },
);

underBuilds(
  "undefined-static-member",
  `
  //--- stamp.h
  struct Stamp { static int serial; };
  //--- stamp.in
  #include "stamp.h"
  int Stamp::serial = @SERIAL@;
  //--- main.cpp
  #include "stamp.h"
  int main() { return Stamp::serial; }`,
  {
    "a template that is configured": [
      "configure_file(stamp.in stamp.cpp)\nadd_executable(app main.cpp ${CMAKE_CURRENT_BINARY_DIR}/stamp.cpp)",
      [],
    ],
    "a template that is not": ["add_executable(app main.cpp)", ["stamp.h:1"]],
  },
);
