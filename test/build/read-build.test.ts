import { expect, test } from "@jest/globals";
import { buildOf } from "../support/build.js";

test("a project that the main build leaves out is optional, and is not read in a vendored folder", () => {
  const { targets } = buildOf(`
    //--- CMakeLists.txt
    add_executable(app main.cpp)
    //--- main.cpp
    //--- examples/hello/CMakeLists.txt
    project(hello)
    add_executable(hello hello.cpp)
    //--- examples/hello/hello.cpp
    //--- third_party/zip/CMakeLists.txt
    project(zip)
    add_library(zip zip.cpp)
    //--- third_party/zip/zip.cpp`);
  expect(targets.map(({ name, presence }) => [name, presence])).toEqual([
    ["app", "always"],
    ["hello", "optional"],
  ]);
});
