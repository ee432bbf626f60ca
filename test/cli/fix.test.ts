import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@jest/globals";
import { fixFindings, MOST_ROUNDS } from "../../src/cli/check/fix.js";
import type { Edit, Finding } from "../../src/core/finding.js";
import { folderWith } from "../support/folder.js";
import { FINDING, inspectionOf } from "./sample.js";

const atTop = (text: string): Edit => ({ path: "a.cc", line: 1, column: 1, endLine: 1, endColumn: 1, text });

function findingFixedBy(fingerprint: string, edits: Edit[], safety: "safe" | "unsafe" = "safe"): Finding {
  return { ...FINDING, fingerprint, fix: { safety, title: "Fix", edits } };
}

/** Runs the loop on one empty file, with `rule` in the analyzer's place. */
async function fixWith(rule: (text: string) => Finding[], unsafe = false) {
  const root = folderWith({ "a.cc": "" });
  const read = () => readFileSync(join(root, "a.cc"), "utf8");
  const inspect = async () => ({ ...inspectionOf(rule(read()), { "a.cc": read() }), root });
  const { remaining, notes } = await fixFindings(inspect, unsafe);
  return { text: read(), left: remaining.report.findings.map(({ fingerprint }) => fingerprint), notes };
}

const wanting = (words: string[], safety?: "unsafe") => (text: string) =>
  words.filter((word) => !text.includes(word)).map((word) => findingFixedBy(word, [atTop(word)], safety));

test("fixes that collide are applied in later rounds", async () => {
  expect(await fixWith(wanting(["a", "b", "c"]))).toEqual({
    text: "cba",
    left: [],
    notes: ["fixed 3 findings in 1 file"],
  });
});

test("one fix on many findings is applied once", async () => {
  const rule = (text: string) => (text ? [] : ["a", "b"].map((name) => findingFixedBy(name, [atTop("x")])));
  expect(await fixWith(rule)).toMatchObject({ text: "x", left: [] });
});

test("unsafe fixes wait to be asked for", async () => {
  expect(await fixWith(wanting(["a"], "unsafe"))).toEqual({ text: "", left: ["a"], notes: [] });
  expect(await fixWith(wanting(["a"], "unsafe"), true)).toMatchObject({ text: "a", left: [] });
});

test("a fix that does not cure its finding is not applied again", async () => {
  expect(await fixWith(() => [findingFixedBy("a", [atTop("x")])])).toMatchObject({ text: "x", left: ["a"] });
});

test("fixes that keep making new findings are stopped", async () => {
  const { text, notes } = await fixWith((current) => [findingFixedBy(current, [atTop("x")])]);
  expect([text.length, notes[0]]).toEqual([MOST_ROUNDS, expect.stringContaining("stopped after")]);
});

test("a fix that does not fit is left whole and named, and the others go on", async () => {
  const broken = findingFixedBy("broken", [atTop("x"), { ...atTop("y"), line: 9, endLine: 9 }]);
  const { text, left, notes } = await fixWith((current) => [broken, ...wanting(["a"])(current)]);
  expect([text, left, notes[0]]).toEqual(["a", ["broken"], expect.stringContaining("a.cc has no position 9:1")]);
});
