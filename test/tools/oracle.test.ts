import { appendFileSync, mkdirSync, mkdtempSync, readdirSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { describeResult, type OracleResult, runOracle } from "../../tools/oracle/oracle.js";
import { evenSample } from "../../tools/oracle/units.js";
import { projectOf } from "../support/project.js";

/** The model never sees what the build defines, so `SLOW` and `HIDDEN` mislead it in ways that will not be mended. */
const PROJECT = `
  //--- shop.h
  struct Till { Till(); ~Till(); int total() const; };
  struct Shop { Till till; };
  template <class T> int twice(T value) { return value.total() * 2; }
  int price();
  int tax();
  //--- shop.cpp
  #include "shop.h"
  Till::Till() { price(); }
  Till::~Till() {}
  int Till::total() const { return 1; }
  int price() { return 2; }
  int tax() { return 3; }
  int audit() { return HIDDEN; }
  struct Chain { Chain(); Till till; };
  Chain::Chain() { if (tax()) throw 1; }
  //--- main.cpp
  #include "shop.h"
  int opening = price();
  int closing = 9;
  int hidden = HIDDEN;
  #ifndef SLOW
  #define CHOSEN price()
  #else
  #define CHOSEN 0
  #endif
  int chosen = CHOSEN;
  int main() {
    Shop shop;
    auto sum = [&] { return twice<const Till&>(shop.till); };
    return sum() + CHOSEN;
  }
  //--- broken.cpp
  int broken() { return undeclared; }`;

const scratch = realpathSync(mkdtempSync(join(tmpdir(), "oracle-test-")));
const [folder, cache] = [join(scratch, "the shop"), join(scratch, "cache")];
let result: OracleResult;

beforeAll(async () => {
  mkdirSync(folder);
  for (const [path, text] of projectOf(PROJECT).files) writeFileSync(join(folder, path), text);
  const database = [
    { file: "main.cpp", command: `c++ -DSLOW "-DHIDDEN=tax ()" -o main.o -c main.cpp` },
    { file: "shop.cpp", arguments: ["c++", "-D", "HIDDEN=tax()", "-c", "shop.cpp"] },
    { file: "broken.cpp", command: "c++ -c broken.cpp" },
  ].map((entry) => ({ ...entry, directory: folder }));
  writeFileSync(join(folder, "compile_commands.json"), JSON.stringify(database));
  result = await runOracle(folder, { cache });
});
afterAll(() => rmSync(scratch, { recursive: true }));

test("a unit that does not compile is named, with its error", () => {
  expect(result.units).toEqual({
    listed: 3,
    compiled: 2,
    failed: [expect.stringMatching(/^broken.cpp: .*undeclared/)],
  });
});

test("calls are counted across units, through implicit members, in lambdas, templates and initializers", () => {
  expect(result.calls).toMatchObject({ total: 11, found: 9 });
  expect(Object.fromEntries(result.calls.missed)).toEqual({
    "function: no call was seen": [
      "main.cpp:4 hidden (line 4) -> shop.cpp:6 tax",
      "shop.cpp:7 audit (line 7) -> shop.cpp:6 tax",
    ],
  });
});

test("a call that only unwinding makes is counted apart", () => {
  expect(result.unwinding).toEqual({ total: 1, found: 0 });
});

test("a call that clang lacks is reported", () => {
  expect(Object.fromEntries(result.calls.extra)).toEqual({
    "clang has no such call": ["main.cpp:11 main (line 14) -> shop.cpp:5 price"],
  });
});

test("dynamic statics are compared both ways", () => {
  expect(result.statics).toMatchObject({ total: 2, found: 1 });
  expect([...result.statics.missed]).toEqual([["we say unknown", ["main.cpp:4 hidden, of type int"]]]);
  expect([...result.statics.extra.values()]).toEqual([["main.cpp:10 chosen, of type int"]]);
});

test("the report gives the shares, and the kinds with examples", () => {
  const report = describeResult(result, 1);
  expect(report).toContain("Direct calls: 9 of 11 (81.8%)");
  expect(report).toMatch(/ 2 {2}function: no call was seen\n +main.cpp:4 hidden .*\n {2}claimed by us alone: 1/);
});

test("a unit is compiled again when a header that it reads changes, and nothing is written to the project", async () => {
  expect(await runOracle(folder, { cache })).toEqual(result);
  appendFileSync(join(folder, "shop.h"), "static int extra = tax();\n");
  expect((await runOracle(folder, { cache })).statics).toMatchObject({ total: 3, found: 2 });
  expect(readdirSync(folder)).toHaveLength(5);
});

test("a sample is spread evenly", () => {
  expect(evenSample([0, 1, 2, 3, 4, 5, 6, 7, 8], 3)).toEqual([0, 3, 6]);
  expect(evenSample([0, 1], 5)).toEqual([0, 1]);
});
