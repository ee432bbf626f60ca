import { expect, test } from "@jest/globals";
import { extractFacts } from "../../src/frontend/facts/extract.js";
import { declarationsMentioning } from "../../src/model/files/identifier-index.js";

test("a file gives the same answers before and after it has been indexed", () => {
  const facts = extractFacts("int a = 1; int b = a; struct S {}; int f(int c = b) { return a; } int g();", [], []);
  for (let round = 0; round < 40; round++)
    expect(["a", "b", "int", "absent"].map((name) => declarationsMentioning(facts, name))).toEqual([
      [1, 3],
      [3],
      [],
      [],
    ]);
});
