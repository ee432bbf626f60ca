import { describe, expect, test } from "@jest/globals";
import { Analyzer } from "../../src/analysis/analyzer.js";
import { objectionTo } from "../../src/analysis/fix-check/fix-check.js";
import { BUDGET } from "../../src/model/budget/budget.js";
import { RULES } from "../../src/rules/catalogue.js";
import { memorySnapshot } from "../../src/snapshot/memory.js";
import { analyzeFiles, programOf, projectOf, settingsFor } from "../support/project.js";

/** Each replaces the first match in a file. */
type Replacement = [path: string, old: string, text: string];

/** What the check says of a made-up rewrite for the first problem of a rule. */
async function objection(id: string, fixture: string, ...replacements: Replacement[]) {
  const program = await programOf(fixture);
  const rule = RULES.find((each) => each.id === id)!;
  const problems = program.files.flatMap((file) => ("check" in rule ? [...rule.check(program, file)] : []));
  const changes = replacements.map(([path, old, text]) => {
    const file = program.includes.fileAt(path)!;
    const start = file.text.indexOf(old);
    expect(start).toBeGreaterThanOrEqual(0);
    return { file, start, end: start + old.length, text };
  });
  return objectionTo(program, { rule, problems: problems.slice(0, 1), changes });
}

const ORDERED = `
  //--- limits.h
  #define guard 1
  struct Range { int low; };
  int outside(int);
  //--- main.cpp
  #include "limits.h"
  int floor_ = 0;
  bool within(int a, int b, int c) {
    static const int scale = 2;
    /* here */
    const bool isIn = a < b < c;
    Range range = {floor_ + outside(a)};
    return isIn && [] { return scale; }() > range.low;
  }`;
const MEND: Replacement = ["main.cpp", "a < b < c", "a < b && b < c"];
const withMend = (old: string, text: string, fixture = ORDERED) =>
  objection("chained-comparison", fixture, ["main.cpp", old, text], MEND);

describe("the check of a rewrite", () => {
  test("passes one that only mends", async () => {
    expect(await withMend("/* here */", "const int unused = 0;")).toBeUndefined();
  });

  test("objects to a result that does not parse", async () => {
    expect(await withMend("/* here */", "int = = 3;")).toBe("it does not parse");
  });

  test.each([
    ["hides a global", "/* here */", "int floor_ = 1;"],
    ["hides a type", "/* here */", "int Range = 1;"],
    ["hides a function", "/* here */", "int outside = 1;"],
    ["is a macro", "/* here */", "int guard = 1;"],
    ["is no longer in reach of a lambda", "static const int scale = 2", "const int scale = a"],
  ])("objects to a name that %s", async (_, old, text) => {
    expect(await withMend(old, text)).toBe("it changes what a name means");
  });

  test("objects to words that the file's standard lacks", async () => {
    const old = `\n  // std: c++03\n  bool within(int a, int b, int c) { /* here */ return a < b < c; }`;
    expect(await withMend("/* here */", "int* none = nullptr;", old)).toBe("it needs a newer standard");
  });

  test("objects when the finding stays, though it has moved", async () => {
    const padding: Replacement = ["main.cpp", "/* here */", "\n\n"];
    expect(await objection("chained-comparison", ORDERED, padding)).toBe("it leaves the finding");
  });

  test("objects to a new finding of another rule, and lets an old one stay", async () => {
    const stale = "static int first = a; c += first;";
    expect(await withMend("/* here */", stale)).toBe("it adds a finding");
    expect(await withMend("/* here */", "\n", ORDERED.replace("/* here */", `/* here */ ${stale}`))).toBeUndefined();
  });

  test("finds what a rewrite does to a user in a file that it does not edit", async () => {
    const fixture = `
      //--- sizes.h
      extern int width;
      int measure();
      //--- sizes.cpp
      #include "sizes.h"
      #include <cstdlib>
      int width = 4;
      bool fits(int a, int b, int c) { return a < b < c; }
      //--- main.cpp
      #include "sizes.h"
      int area = width * width;
      int main() { return area; }`;
    const changes: Replacement[] = [
      ["sizes.cpp", "4", "std::rand()"],
      ["sizes.cpp", MEND[1], MEND[2]],
    ];
    expect(await objection("chained-comparison", fixture, ...changes)).toBe("it adds a finding");
  });

  test("finds a problem again whose subject is in a file that its trace does not name", async () => {
    const { files } = projectOf(`
      //--- table.h
      struct Table { static bool isFilled; static int squares[4]; static int at(int); };
      //--- table.cpp
      #include "table.h"
      #include <thread>
      bool Table::isFilled = false;
      int Table::squares[4];
      int Table::at(int n) {
        if (!isFilled) {
          for (int i = 0; i < 4; ++i) squares[i] = i * i;
          isFilled = true;
        }
        return squares[n];
      }
      int main() { std::thread a(Table::at, 1), b(Table::at, 2); a.join(); b.join(); }`);
    const { findings } = await analyzeFiles(files, settingsFor(["racy-lazy-init"]));
    expect(findings.map(({ fix }) => fix?.title)).toEqual(["Initialize it with `std::call_once`"]);
  });

  test("checks a rewrite again when a file that it does not edit has changed", async () => {
    const revision = (call: string) =>
      projectOf(`
        //--- port.h
        inline int port(int n) { static int first = n; return first; }
        //--- main.cpp
        #include "port.h"
        int main() { ${call} return port(2); }`).files;
    const analyzer = new Analyzer({ jobs: 1 });
    const offers: boolean[] = [];
    for (const call of ["if (port(1)) return 0;", "port(1);", "if (port(3)) return 0;"]) {
      const { findings } = await analyzer.analyze(memorySnapshot(revision(call)), settingsFor(["stale-static-local"]));
      offers.push(findings.some(({ fix }) => fix));
    }
    expect(offers).toEqual([true, false, true]);
  });

  test("offers no rewrite that it has not checked, and says where it stopped", async () => {
    const most = BUDGET.fixesOfFile.most / 50;
    const lines = Array.from({ length: 50 }, (_, n) => `bool f${n}(int a, int b, int c) { return a < b < c; }`);
    const report = await analyzeFiles(projectOf(lines.join("\n")).files, settingsFor(["chained-comparison"]));
    expect(report.findings.map(({ fix }) => fix !== null)).toEqual(lines.map((_, index) => index < most));
    expect(report.files.unread).toMatchObject([{ path: "main.cpp", line: most + 1 }]);
  });

  test("declines the same rewrite whichever rules are on", async () => {
    // Without its static, the function does nothing that the first call could be for.
    const { files } = projectOf(`
      int port(int n) { static int first = n; return first; }
      int main() { port(1); return port(2); }`);
    for (const settings of [settingsFor(["stale-static-local"]), settingsFor()]) {
      const { findings } = await analyzeFiles(files, settings);
      expect(findings.filter(({ rule }) => rule === "stale-static-local").map(({ fix }) => fix)).toEqual([null]);
    }
  });
});
