import { expect, test } from "@jest/globals";
import { extractFacts } from "../../../src/frontend/facts/extract.js";
import { declarationsMentioning } from "../../../src/model/files/mention-index.js";

const facts = extractFacts("int a = 1; int b = a; struct S {}; int f(int c = b) { return a; } int g(S s);", [], []);

test("a name leads to the initializers, default arguments and bodies that hold it", () => {
  expect(["a", "b", "int", "absent"].map((name) => declarationsMentioning(facts, name))).toEqual([[1, 3], [3], [], []]);
});
