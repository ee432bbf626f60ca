import { describe, expect, test } from "@jest/globals";
import { programOf } from "../../support/project.js";

async function graphOf(fixture: string) {
  const { includes } = await programOf(fixture);
  const paths = (files) => files.map(({ path }) => path);
  return {
    closureOf: (path: string) => paths(includes.filesIn(includes.closureOf(includes.fileAt(path)))),
    unitsOf: (path: string) => paths(includes.unitsOf(includes.fileAt(path))).sort(),
    sees: (path: string, other: string) => includes.sees(includes.fileAt(path), includes.fileAt(other)),
    isCpp: (path: string) => includes.isCpp(includes.fileAt(path)),
  };
}

const PROJECT = `
  //--- base.h
  //--- left.h
  #include "right.h"
  //--- right.h
  #include "left.h"
  #include "base.h"
  //--- loose.h
  //--- part.cpp
  #include "loose.h"
  //--- one.cpp
  #include "left.h"
  //--- two.cpp
  #include "base.h"
  #include "part.cpp"`;

describe("a file's closure", () => {
  test("holds itself and all that it includes, through a circle too, in path order", async () => {
    expect((await graphOf(PROJECT)).closureOf("one.cpp")).toEqual(["base.h", "left.h", "one.cpp", "right.h"]);
  });

  test("does not depend on which file was asked about first", async () => {
    const paths = ["one.cpp", "left.h", "right.h", "two.cpp"];
    const [forward, backward] = [await graphOf(PROJECT), await graphOf(PROJECT)];
    expect(paths.toReversed().map(backward.closureOf).reverse()).toEqual(paths.map(forward.closureOf));
  });
});

test("a header is in each unit that reaches it, and an included source file is no unit", async () => {
  const graph = await graphOf(PROJECT);
  expect(graph.unitsOf("base.h")).toEqual(["one.cpp", "two.cpp"]);
  expect(graph.unitsOf("loose.h")).toEqual(["two.cpp"]);
});

test.each([
  ["one.cpp", "base.h", true],
  ["one.cpp", "loose.h", false],
  ["loose.h", "base.h", true],
  ["loose.h", "left.h", false],
])("%s sees %s only if they share a unit: %s", async (path, other, sees) => {
  expect((await graphOf(PROJECT)).sees(path, other)).toBe(sees);
});

test.each([
  ["only_c.h", false],
  ["both.h", true],
  ["has_class.h", true],
  ["unused.h", true],
])("%s is C++: %s", async (path, isCpp) => {
  const graph = await graphOf(`
    //--- only_c.h
    int a;
    //--- both.h
    int b;
    //--- has_class.h
    class C {};
    //--- unused.h
    int d;
    //--- lib.c
    #include "only_c.h"
    #include "both.h"
    #include "has_class.h"
    //--- main.cpp
    #include "both.h"`);
  expect(graph.isCpp(path)).toBe(isCpp);
});
