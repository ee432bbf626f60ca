import { describe, expect, test } from "@jest/globals";
import { structuredPatch } from "diff";
import fc from "fast-check";
import { applyEdits } from "../../../src/edits/apply.js";
import { FileDiff } from "../../../src/pull-request/decide/diff.js";
import { place } from "../../../src/pull-request/decide/placement.js";
import { suggestionBlock, suggestionFor } from "../../../src/pull-request/decide/suggestion.js";
import { hunksOf } from "../../../tools/stand-in/diff.js";
import { fencesIn, withSuggestion } from "../../../tools/stand-in/suggestions.js";
import { finding, fixOf, presentation } from "./sample.js";

const SEEDED = { seed: 20_240, numRuns: 300 };

/** As GitHub gives it: hunks only, and no line end after the last. */
function patchOf(before, after) {
  return structuredPatch("a", "b", before, after, "", "", { context: 3 })
    .hunks.map(({ oldStart, oldLines, newStart, newLines, lines }) => {
      const range = (start, count) => `${count === 0 ? start - 1 : start},${count}`;
      return [`@@ -${range(oldStart, oldLines)} +${range(newStart, newLines)} @@ int f()`, ...lines].join("\n");
    })
    .join("\n");
}

const isInOneHunk = (patch, first, last) =>
  hunksOf(patch).some(({ RIGHT: { start, count } }) => start <= first && last < start + count);

/** A file of distinct lines, some of which look like the syntax of a patch, and a change to it. */
const change = fc
  .record({
    steps: fc.array(
      fc.tuple(
        fc.oneof({ weight: 6, arbitrary: fc.constant("keep") }, fc.constantFrom("add", "delete")),
        fc.constantFrom("int a", "-- a/", "++ b/", "@@ -1 +1 @@", "\\ No newline", "```", "é\u2028"),
      ),
      { minLength: 1, maxLength: 40, size: "max" },
    ),
    ending: fc.constantFrom("\n", "\r\n"),
    isEnded: fc.boolean(),
  })
  .map(({ steps, ending, isEnded }) => {
    const without = (kind) => [...steps.flatMap(([step, text], n) => (step === kind ? [] : [`${text} ${n}`])), "end"];
    const [base, head] = [without("add"), without("delete")];
    const textOf = (lines) => lines.join(ending) + (isEnded ? ending : "");
    return { base, head, text: textOf(head), patch: patchOf(textOf(base), textOf(head)) };
  });

test("a diff knows each line's fate", () => {
  fc.assert(
    fc.property(change, ({ base, head, patch }) => {
      const diff = new FileDiff(patch);
      expect(base.map((_, n) => diff.headLineOf(n + 1))).toEqual(
        base.map((line) => head.indexOf(line) + 1 || undefined),
      );
      expect(head.map((_, n) => diff.isAdded(n + 1))).toEqual(head.map((line) => !base.includes(line)));
      const ranges = [...head, ""].flatMap((_, n) => [0, 4].map((more) => ({ first: n + 1, last: n + 1 + more })));
      expect(ranges.map((range) => diff.shows(range))).toEqual(
        ranges.map(({ first, last }) => isInOneHunk(patch, first, last)),
      );
    }),
    SEEDED,
  );
});

test("a patch that was cut anchors nothing", () => {
  expect(new FileDiff("@@ -1,5 +1,6 @@\n a\n+b").shows({ first: 2, last: 2 })).toBe(false);
});

test("a suggestion lies in one hunk, and committing it gives the whole fix", () => {
  let suggested = 0;
  const edit = fc.tuple(
    fc.nat(),
    fc.nat(2),
    fc.nat(3),
    fc.nat(3),
    fc.constantFrom("", "x", "\n", "y\nz", "y\n", "````\n"),
  );
  fc.assert(
    fc.property(change, edit, ({ head, text, patch }, [start, span, column, endColumn, replacement]) => {
      const line = (start % head.length) + 1;
      const endLine = Math.min(line + span, head.length);
      const end = line === endLine ? Math.max(column, endColumn) : endColumn;
      const fix = fixOf(["a.cpp", line, column + 1, endLine, end + 1, replacement]);
      const suggestion = suggestionFor(fix, new Map([["a.cpp", new FileDiff(patch)]]), presentation({ "a.cpp": text }));
      if (!suggestion || head.length === 1) return;
      suggested++;
      const { first, last } = suggestion;
      expect(first <= last && isInOneHunk(patch, first, last)).toBe(true);
      const [posted] = fencesIn(suggestionBlock(suggestion), "suggestion");
      expect(withSuggestion(text, first, last, posted)).toBe(applyEdits(text, fix.edits));
    }),
    SEEDED,
  );
  expect(suggested).toBeGreaterThan(100);
});

describe("placement", () => {
  const lines = Array.from({ length: 30 }, (_, n) => `int v${n + 1};\n`);
  const text = lines.join("");
  const patch = patchOf(lines.filter((_, n) => n !== 1 && n !== 19).join(""), text);
  const diff = new Map([["a.cpp", new FileDiff(patch)]]);
  const placed = (fields, content = text, taken = []) =>
    place(finding(fields), diff, taken, presentation({ "a.cpp": content, "b.cpp": text }));
  const insertAt = (line, path = "a.cpp") => [path, line, 1, line, 1, "constexpr "];
  const on = (line) => ({ anchor: { path: "a.cpp", first: line, last: line } });

  test("prefers a changed line of the evidence to an unchanged line of the finding", () => {
    expect(placed({ line: 3, trace: [{ path: "a.cpp", line: 20, note: "" }] })).toEqual(on(20));
    expect(placed({ line: 3 })).toEqual(on(3));
    expect(placed({ line: 10 })).toBeUndefined();
  });

  test("moves to the lines that the suggestion replaces", () => {
    expect(placed({ line: 2, fix: fixOf(insertAt(21)) }).suggestion).toEqual({
      ...on(21).anchor,
      lines: ["constexpr int v21;"],
    });
  });

  test.each([
    ["spans two hunks", [insertAt(2), insertAt(20)], text],
    ["spans two files", [insertAt(2), insertAt(2, "b.cpp")], text],
    ["lies outside the diff", [insertAt(10)], text],
    ["would drop a byte-order mark", [insertAt(1)], `\ufeff${text}`],
    ["is in a legacy code page", [insertAt(2)], Buffer.from(`${text}// \xe9`, "latin1")],
    ["is in a file with a lone CR", [insertAt(2)], text.replace("v9", "\r")],
  ])("suggests no fix that %s", (_, edits, content) => {
    expect(placed({ line: 2, fix: fixOf(...edits) }, content)).toEqual(on(2));
  });

  test("gives a line one suggestion only", () => {
    expect(placed({ line: 2, fix: fixOf(insertAt(2)) }, text, [on(2).anchor])).toEqual(on(2));
  });
});
