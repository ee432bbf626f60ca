import { describe, expect, test } from "@jest/globals";
import { FileReader } from "../../src/analysis/file-reader.js";
import { gather } from "../../src/analysis/gather.js";
import { loadProgram } from "../../src/analysis/load-program.js";
import { runRules } from "../../src/analysis/run-rules.js";
import { emptyLedger, type StoredLedger } from "../../src/model/ledger/ledger.js";
import { initOrder } from "../../src/rules/order/init-order/init-order.js";
import type { Rule } from "../../src/rules/rule.js";
import { memorySnapshot } from "../../src/snapshot/memory.js";

const FILES = {
  "config.h": "#define STORAGE constexpr",
  "lib.h": "int used(); int unused();",
  "lib.cpp":
    '#include "lib.h"\n#include "config.h"\nint size();\nSTORAGE int base = 1;\nint late = size();\nint used() { return base; }\nint unused() { return 2; }',
  "user.cpp": '#include "lib.h"\nint value = used();',
  "apart.cpp": "int apart = 3;",
};

/** Which files `init-order` looks at, and in which it finds something. */
async function run(files: Record<string, string>, earlier: StoredLedger) {
  const reader = new FileReader(1);
  const gathered = await gather(memorySnapshot(new Map(Object.entries(files))), reader);
  const { program } = await loadProgram(gathered, { macros: {} }, reader, { earlier });
  const checked: string[] = [];
  const rule: Rule = {
    ...initOrder,
    check: (_, file) => (checked.push(file.path) && "check" in initOrder ? initOrder.check(program, file) : []),
  };
  const found = runRules(program, [rule])
    .get(rule)!
    .map(({ at }) => at.file.path);
  return { checked, found, ledger: program.ledger.store() };
}

const edited = (path: keyof typeof FILES, from: string, to: string) => ({
  ...FILES,
  [path]: FILES[path].replace(from, to),
});

describe("a later revision", () => {
  test.each([
    ["nothing changed", FILES, [], []],
    ["a file that nothing else reads", edited("apart.cpp", "3", "4"), ["apart.cpp"], []],
    ["a new file", { ...FILES, "new.cpp": "int fresh;" }, ["new.cpp"], []],
    ["a body that no initializer runs", edited("lib.cpp", "return 2", "return late"), [], []],
    [
      "a declaration that no initializer uses",
      edited("lib.cpp", "int used()", "// new\nint more;\nint used()"),
      ["lib.cpp"],
      [],
    ],
    [
      "the order of two declarations",
      edited("lib.cpp", "int size();\nSTORAGE int base = 1;", "STORAGE int base = 1;\nint size();"),
      ["lib.cpp", "user.cpp"],
      [],
    ],
    ["a body that one runs", edited("lib.cpp", "return base", "return late"), ["user.cpp"], ["user.cpp"]],
    [
      "a declaration",
      edited("lib.cpp", "STORAGE int base = 1", "int base = size()"),
      ["lib.cpp", "user.cpp"],
      ["user.cpp"],
    ],
    ["a macro in a header", edited("config.h", "constexpr", "const"), ["config.h", "lib.cpp", "user.cpp"], []],
  ])("checks only what rests on %s", async (_, files, checked, found) => {
    const first = await run(FILES, emptyLedger());
    expect(first).toMatchObject({ checked: Object.keys(FILES).sort(), found: [] });
    expect(await run(files, first.ledger!)).toMatchObject({ checked, found });
  });

  test("sees a new includer of a header that only its includers show to be C++", async () => {
    const files = {
      "a.h": "extern int late;\nstatic int early = late;",
      "a.cpp": 'int f();\nint late = f();\n#include "a.h"',
    };
    const first = await run(files, emptyLedger());
    expect(first.found).toEqual([]);
    expect((await run({ ...files, "b.cpp": '#include "a.h"' }, first.ledger!)).found).toEqual(["a.h"]);
  });

  test("checks again where something was found", async () => {
    const broken = edited("lib.cpp", "return base", "return late");
    const { ledger } = await run(broken, emptyLedger());
    expect(await run(broken, ledger!)).toMatchObject({ checked: ["user.cpp"], found: ["user.cpp"] });
  });

  test("hands on the verdicts that it kept, with what they rest on", async () => {
    const first = await run(FILES, emptyLedger());
    const longer = { ...FILES, "a.cpp": "int a(); int b = a(); int c = b + a();" };
    const second = await run(longer, first.ledger!);
    expect(second.checked).toEqual(["a.cpp"]);
    const broken = { ...longer, ...edited("lib.cpp", "return base", "return late") };
    expect(await run(broken, second.ledger!)).toMatchObject({ checked: ["user.cpp"], found: ["user.cpp"] });
  });
});
