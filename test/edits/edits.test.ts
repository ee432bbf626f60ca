import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "@jest/globals";
import fc from "fast-check";
import type { Edit } from "../../src/core/finding.js";
import { applyEdits, applyEditsToBytes } from "../../src/edits/apply.js";
import { CombinedFixes } from "../../src/edits/combine.js";
import { patchOf } from "../../src/edits/patch.js";
import { folderWith } from "../support/folder.js";

const SEED = 20_240_611;

/** An edit of the LF text between two offsets. */
function editAt(source: string, start: number, end: number, text: string, path = "a.cpp"): Edit {
  const [from, to] = [start, end].map((offset) => source.slice(0, offset).split("\n"));
  return {
    path,
    line: from!.length,
    column: from!.at(-1)!.length + 1,
    endLine: to!.length,
    endColumn: to!.at(-1)!.length + 1,
    text,
  };
}

const fixOf = (...edits: Edit[]) => ({ safety: "safe" as const, title: "Fix", edits });
const code = fc.string({ unit: fc.constantFrom("a", "int ", ";", "\t", "\n", "\n", "é", "--", "\\"), maxLength: 12 });

/** Builds the text before and after from pieces, so the expected result owes nothing to the code under test. */
const change = fc.array(fc.tuple(code, code, code), { maxLength: 6 }).map((pieces) => {
  let [before, after] = ["// é\n", "// é\n"];
  const edits: Edit[] = [];
  for (const [kept, removed, added] of pieces) {
    const start = before.length + kept.length + 1;
    before += `${kept}x${removed}`;
    after += `${kept}x${added}`;
    edits.push(editAt(before, start, before.length, added));
  }
  return { before, after, edits: edits.reverse() };
});

const savedAs = {
  "UTF-8": (text: string) => Buffer.from(text),
  "UTF-8 with a mark": (text: string) => Buffer.from(`\ufeff${text}`),
  "UTF-16LE": (text: string) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "UTF-16BE": (text: string) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  "Windows-1252": (text: string) => Buffer.from(text, "latin1"),
};

describe("applying edits", () => {
  test.each(Object.entries(savedAs))("keeps %s and the line ends", (_, save) => {
    const property = fc.property(change, fc.constantFrom("\n", "\r\n", "\r"), ({ before, after, edits }, ending) => {
      const [original, expected] = [before, after].map((text) => save(text.replaceAll("\n", ending)));
      expect(Buffer.from(applyEditsToBytes(original!, edits))).toEqual(expected);
    });
    fc.assert(property, { seed: SEED });
  });

  test("in a file of mixed line ends, follows the edited line and leaves the others", () => {
    const edits = [editAt("a\nb\nc", 1, 1, "\n1"), editAt("a\nb\nc", 3, 3, "\n2")];
    expect(applyEdits("a\r\nb\nc", edits)).toBe("a\r\n1\r\nb\n2\nc");
  });

  test("puts insertions at one place in their order, before a replacement that starts there", () => {
    const edits = [editAt("ab", 0, 1, "X"), editAt("ab", 0, 0, "1"), editAt("ab", 0, 0, "2")];
    expect(applyEdits("ab", edits)).toBe("12Xb");
  });

  test("refuses edits that overlap, lie outside the file or cannot be encoded", () => {
    expect(() => applyEdits("abc", [editAt("abc", 0, 2, ""), editAt("abc", 1, 3, "")])).toThrow("overlap at a.cpp:1:2");
    expect(() => applyEdits("a\nb", [editAt("abc", 0, 3, "")])).toThrow("a.cpp has no position 1:4");
    expect(() => applyEditsToBytes(Buffer.from([0xe9]), [editAt("", 0, 0, "語")])).toThrow("legacy code page");
  });
});

describe("a patch", () => {
  test("is taken by git apply, whatever the name, mark and line ends", () => {
    const names = ["a.cpp", "with space/b.h", "naïve.cc", 'quo"te.cc', "tab\t.cc"];
    const files = fc.sample(change, { seed: SEED, numRuns: 60 }).map(({ before, after, edits }, index) => {
      const path = `${index}/${names[index % names.length]}`;
      const save = (text: string) => (index % 3 ? "" : "\ufeff") + text.replaceAll("\n", index % 2 ? "\r\n" : "\n");
      return { path, before: save(before), after: save(after), edits: edits.map((edit) => ({ ...edit, path })) };
    });
    const folder = folderWith(Object.fromEntries(files.map(({ path, before }) => [path, before])));
    const read = (path: string) => readFileSync(join(folder, path));
    const input = patchOf(
      files.flatMap(({ edits }) => edits),
      read,
    );
    execFileSync("git", ["-c", "core.autocrlf=false", "apply", "--whitespace=nowarn"], { cwd: folder, input });
    expect(files.map(({ path }) => read(path).toString())).toEqual(files.map(({ after }) => after));
  });
});

describe("combining fixes", () => {
  const source = "0123456789";
  const combine = (...fixes: Edit[][]) => {
    const combined = new CombinedFixes();
    const taken = fixes.map((edits) => combined.add(fixOf(...edits)));
    return { taken, text: applyEdits(source, combined.edits.get("a.cpp") ?? []) };
  };

  test("applies a shared edit once", () => {
    const include = editAt(source, 0, 0, "#");
    const first = [include, editAt(source, 2, 3, "a")];
    expect(combine(first, [include, editAt(source, 3, 4, "b")], first)).toEqual({
      taken: [true, true, true],
      text: "#01ab456789",
    });
  });

  test("drops the whole of a fix that collides in one edit", () => {
    const second = [editAt(source, 8, 9, "b"), editAt(source, 3, 5, "b")];
    expect(combine([editAt(source, 2, 4, "a")], second)).toEqual({ taken: [true, false], text: "01a456789" });
  });

  test("does not guess the order of two insertions at one place", () => {
    expect(combine([editAt(source, 1, 1, "a")], [editAt(source, 1, 1, "b")]).taken).toEqual([true, false]);
  });

  test("gives edits that apply, and that are exactly those of the fixes it took", () => {
    const edit = fc
      .tuple(fc.nat(8), fc.nat(2), fc.constantFrom("", "x"), fc.constantFrom("a.cpp", "b.cpp"))
      .map(([start, length, text, path]) => editAt(source, start, start + length, text, path));
    const fixes = fc.array(fc.uniqueArray(edit, { selector: ({ path }) => path, minLength: 1, maxLength: 2 }));
    const distinct = (edits: Edit[]) => edits.map((each) => JSON.stringify(each)).sort();
    const property = fc.property(fixes, (all) => {
      const combined = new CombinedFixes();
      const taken = all.filter((edits) => combined.add(fixOf(...edits)));
      expect(taken[0]).toBe(all[0]);
      expect(distinct([...combined.edits.values()].flat())).toEqual([...new Set(distinct(taken.flat()))]);
      for (const edits of combined.edits.values()) {
        expect(applyEdits(source, edits.toReversed())).toBe(applyEdits(source, edits));
      }
    });
    fc.assert(property, { seed: SEED, numRuns: 300 });
  });
});
