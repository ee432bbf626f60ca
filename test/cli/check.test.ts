import { chmodSync, existsSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "@jest/globals";
import { folderWith, writeFiles } from "../support/folder.js";
import { commitIn, gitIn, repositoryWith } from "../support/git.js";
import { findingsIn, LINK_BUG, LINK_FINDING, ORDER_BUG, ORDER_FINDING, placesIn, staticwise } from "./run.js";

const CONFIG = ".github/staticwise.yml";
const both = repositoryWith({ ...ORDER_BUG, ...LINK_BUG });

describe("the exit status", () => {
  test("is 0 for a clean folder", () => {
    const folder = folderWith({ "a.cc": "int main() {}\n" });
    const stdout = "No findings in 1 file, read as c++14.\n";
    expect(staticwise(folder, ["check", "--std", "c++14"])).toEqual({ status: 0, stdout, stderr: "" });
  });

  test.each([
    ["text", /^src\/cache.cpp:2:13: error: .*\n {4}2 \| std::string cacheDir[^]*\| \+\+\+ b\/src\/paths.cpp/m],
    ["json", /"rule": "init-order"/],
    ["sarif", /"ruleId": "init-order"/],
    ["markdown", /· error · `init-order`[^]*```diff/],
    ["github", /^::error file=src\/cache.cpp,line=2,/m],
  ])("is 1 for findings as %s", (format, output) => {
    const result = staticwise(both, ["check", "--format", format]);
    expect(result).toEqual({ status: 1, stdout: expect.stringMatching(output), stderr: "" });
  });

  test.each([
    [["nowhere"], "cannot read nowhere: no such file or directory"],
    [["--rule", "init-ordr"], 'unknown rule "init-ordr". Did you mean "init-order"?'],
    [["--std", "c++18"], "Use one of c++98"],
    [["--format", "xml"], "text, json, sarif, markdown, github"],
    [["--jobs", "0"], "whole number from 1"],
    [["--fxi"], "Did you mean --fix?"],
    [["--config", "none.yml"], "cannot read none.yml"],
    [["--config", "typo.yml"], "typo.yml:2: `rules.init-ordr` is not a rule. Did you mean `init-order`?"],
    [["--diff", "main"], "cannot use --diff: fatal: not a git repository"],
  ])("is 2 with the cause for %j", (args, cause) => {
    const folder = folderWith({ "typo.yml": "rules:\n  init-ordr: off\n" });
    expect(staticwise(folder, ["check", ...args])).toEqual({
      status: 2,
      stdout: "",
      stderr: expect.stringContaining(cause),
    });
  });
});

describe("paths", () => {
  test("are relative to the folder that is given", () => {
    expect(placesIn(both, "src")).toEqual(["cache.cpp:2 init-order"]);
  });

  test("that name files report on those, and read the repository around them", () => {
    expect(placesIn(join(both, "src"), "cache.cpp")).toEqual([ORDER_FINDING]);
    expect(placesIn(both, "src/paths.cpp", "counter.h")).toEqual([LINK_FINDING]);
  });

  test("that cannot be judged are said to be skipped", () => {
    const folder = folderWith({ "a.cc": "", "notes.txt": "", "vendor/b.cc": "" });
    symlinkSync("a.cc", join(folder, "link.cc"));
    const { files } = JSON.parse(staticwise(folder, ["check", "--format=json", "notes.txt", "vendor/b.cc"]).stdout);
    expect(files.skipped.map(({ path }: { path: string }) => path)).toEqual(["link.cc", "notes.txt", "vendor/b.cc"]);
  });
});

describe("the config", () => {
  const configured = (config: string) => repositoryWith({ ...ORDER_BUG, ...LINK_BUG, [CONFIG]: config });

  test("sets severities and turns rules off, and --rule runs one all the same", () => {
    const folder = configured("rules: { init-order: off, undefined-static-member: note }");
    expect(findingsIn(folder)).toMatchObject([{ rule: "undefined-static-member", severity: "note" }]);
    expect(placesIn(folder, "--rule", "init-order")).toEqual([ORDER_FINDING]);
    expect(placesIn(folder, "--rule=init-order", "--rule=undefined-static-member")).toHaveLength(2);
  });

  test("ignores files but still reads them", () => {
    expect(placesIn(configured('ignore: ["src/paths.*", "*.h"]'))).toEqual([ORDER_FINDING]);
  });

  test("holds in a folder below it, with patterns that start at the top", () => {
    expect(placesIn(configured("ignore: [src/cache.cpp]"), "src")).toEqual([]);
    const found = findingsIn(configured("ignore: [/cache.cpp, src/paths.cpp]"), "src");
    expect(found).toMatchObject([{ path: "cache.cpp", fix: null }]);
  });

  test("gives way to flags", () => {
    const folder = configured("standard: c++11");
    expect(staticwise(folder, ["check"]).stdout).toContain("read as c++11");
    expect(staticwise(folder, ["check", "--std", "c++20"]).stdout).toContain("read as c++20");
  });

  test("is not needed to ignore vendored code, or for NOLINT", () => {
    const vendored = Object.fromEntries(Object.entries(LINK_BUG).map(([path, text]) => [`third_party/${path}`, text]));
    const silenced = ORDER_BUG["src/cache.cpp"].replace(";\n", "; // NOLINT(staticwise-init-order)\n");
    expect(placesIn(folderWith({ ...vendored, ...ORDER_BUG, "src/cache.cpp": silenced }))).toEqual([]);
  });
});

describe("--diff", () => {
  test("reports what is new since the merge base, committed or not, and follows moves", () => {
    const folder = repositoryWith({
      ...ORDER_BUG,
      ...LINK_BUG,
      "counter.cpp": '#include "counter.h"\nint Counter::count;\n',
    });
    gitIn(folder, "branch", "topic");
    commitIn(folder, { "src/cache.cpp": "" });
    gitIn(folder, "checkout", "topic");
    gitIn(folder, "mv", "src", "lib");
    commitIn(folder);
    expect(placesIn(folder, "--diff", "main")).toEqual([]);
    writeFiles(folder, { "counter.cpp": "" });
    expect(placesIn(folder, "--diff", "main")).toEqual([LINK_FINDING]);
  });

  test("takes no ref for an option of git", () => {
    const { status, stderr } = staticwise(both, ["check", "--diff=--output=written"]);
    expect([status, stderr, existsSync(join(both, "written"))]).toEqual([
      2,
      expect.stringContaining("no commit"),
      false,
    ]);
  });
});

describe("--fix", () => {
  test("applies safe fixes and reports the rest, which --unsafe-fixes then applies", () => {
    const folder = folderWith({ ...ORDER_BUG, ...LINK_BUG });
    const before = findingsIn(folder);
    expect(before.map(({ fix }) => fix?.safety)).toEqual(["safe", "unsafe"]);
    expect(findingsIn(folder, "--fix")).toEqual(before.slice(1));
    const result = staticwise(folder, ["check", "--fix", "--unsafe-fixes"]);
    expect(result).toMatchObject({ status: 0, stderr: expect.stringContaining("fixed 1 finding") });
    expect(placesIn(folder, "--no-cache")).toEqual([]);
  });

  test.each([
    ["UTF-16 with CRLF", (text: string) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le")],
    ["Latin-1", (text: string) => Buffer.from(text, "latin1")],
  ])("keeps %s, and the mode", (_, save) => {
    const plain = folderWith(LINK_BUG);
    const saved = folderWith({ ...LINK_BUG, "counter.h": save(LINK_BUG["counter.h"]) });
    const header = join(saved, "counter.h");
    chmodSync(header, 0o660);
    expect([placesIn(plain, "--fix"), placesIn(saved, "--fix")]).toEqual([[], []]);
    expect(readFileSync(header)).toEqual(save(readFileSync(join(plain, "counter.h"), "utf8")));
    expect(statSync(header).mode & 0o777).toBe(0o660);
  });
});

describe("the cache", () => {
  test("and threads agree with a cold run, also after a macro in a header changes", () => {
    // Threads start only for more than a mebibyte.
    const padding = `// ${"-".repeat(100_000)}\n`;
    const sourceOf = (index: number) =>
      `#include "config.h"\n${padding}struct A${index} { SHARED int n; };\nint x${index} = A${index}::n;\n`;
    const folder = folderWith(
      Object.fromEntries(Array.from({ length: 12 }, (_, index) => [`${index}.cpp`, sourceOf(index)])),
    );
    const data = folderWith();
    const run = (...args: string[]) =>
      staticwise(folder, ["check", "--format=json", ...args], { STATICWISE_DATA_DIR: data });
    for (const [storage, count] of [
      ["static inline", 0],
      ["static", 12],
      ["static inline", 0],
    ] as const) {
      writeFiles(folder, { "config.h": `#define SHARED ${storage}\n` });
      const cold = run("--no-cache", "--jobs=1");
      expect(JSON.parse(cold.stdout).findings).toHaveLength(count);
      expect([run("--no-cache", "--jobs=2"), run("--jobs=2"), run("--jobs=1")]).toEqual([cold, cold, cold]);
    }
  });

  test("is on by default, off with --no-cache, and changes no finding", () => {
    const data = folderWith();
    const run = (...args: string[]) =>
      staticwise(both, ["check", "--format=json", ...args], { STATICWISE_DATA_DIR: data });
    const uncached = run("--no-cache", "--jobs=1");
    expect(readdirSync(data)).toEqual([]);
    expect([run("--jobs=2"), run()]).toEqual([uncached, uncached]);
    expect(readdirSync(join(data, "check-cache"))).not.toEqual([]);
  });

  test("is done without where it cannot be written", () => {
    const result = staticwise(both, ["check"], { STATICWISE_DATA_DIR: join(both, "main.cpp") });
    expect(result).toMatchObject({ status: 1, stdout: expect.stringContaining("2 errors") });
  });
});

test("no library of the server is loaded, and those of the config only for a config", () => {
  const loadedIn = (folder: string) => {
    const { stderr } = staticwise(folder, ["check"], { NODE_DEBUG: "esm,module" });
    const libraries = ["zod", "yaml", "probot", "@octokit", "bullmq", "ioredis"];
    return libraries.filter((name) => stderr.includes(`node_modules/${name}/`));
  };
  expect(loadedIn(both)).toEqual([]);
  expect(loadedIn(folderWith({ [CONFIG]: "preset: all" }))).toEqual(["zod", "yaml"]);
});
