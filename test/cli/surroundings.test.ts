import { homedir } from "node:os";
import { join } from "node:path";
import { afterEach, describe, expect, test } from "@jest/globals";
import { cacheFolder } from "../../src/cli/check/cache-folder.js";
import { Progress } from "../../src/cli/check/progress.js";
import { targetsOf } from "../../src/cli/check/targets.js";
import { colorsOf } from "../../src/cli/terminal.js";
import { folderWith } from "../support/folder.js";

test.each([
  [{ STATICWISE_DATA_DIR: "/data", XDG_CACHE_HOME: "/xdg" }, "/data/check-cache"],
  [{ XDG_CACHE_HOME: "/xdg" }, "/xdg/staticwise"],
  [{ XDG_CACHE_HOME: "relative" }, join(homedir(), ".cache/staticwise")],
])("with %j the cache is in %s", (env, folder) => {
  expect(cacheFolder(env, "linux")).toBe(folder);
});

test.each([
  [true, {}, true],
  [true, { NO_COLOR: "1" }, false],
  [true, { NO_COLOR: "" }, true],
  [false, { CI: "true" }, false],
  [false, { FORCE_COLOR: "1" }, true],
])("on a terminal: %s, with %j, colour is %s", (isTTY, env, expected) => {
  expect(colorsOf({ isTTY, hasColors: () => true } as NodeJS.WriteStream, env).isColorSupported).toBe(expected);
});

describe("progress", () => {
  const { env } = process;
  afterEach(() => void (process.env = env));

  function drawn(isTTY: boolean, times: number[]) {
    process.env = {};
    const writes: string[] = [];
    let now = 0;
    const progress = new Progress("Analyzing", { isTTY, write: (text) => writes.push(String(text)) > 0 }, () => now);
    times.forEach((time, index) => {
      now = time;
      progress.update(index + 1, 9, "parsing");
    });
    progress.clear();
    return writes.map((text) => text.replace("\r\u001b[K", ""));
  }

  test("is drawn now and then in a long run, and cleared", () => {
    expect(drawn(true, [100, 600, 610, 800])).toEqual([
      "Analyzing: parsing 2 of 9 files",
      "Analyzing: parsing 4 of 9 files",
      "",
    ]);
  });

  test("is absent from short runs and from pipes", () => {
    expect([drawn(true, [100, 200]), drawn(false, [600, 9000])]).toEqual([[], []]);
  });
});

describe("the root", () => {
  const top = folderWith({
    "git/.git/HEAD": "",
    "git/src/a.cc": "",
    "git/lib/b.cc": "",
    "configured/.github/staticwise.yml": "",
    "configured/src/a.cc": "",
    "plain/src/a.cc": "",
  });

  test.each([
    [[], "git/src", "git/src", []],
    [["git/src"], "", "git/src", []],
    [["git/src/a.cc"], "git/src", "git", ["src/a.cc"]],
    [["git/src", "git/lib"], "", "git", ["src", "lib"]],
    [["git", "git/lib"], "", "git", []],
    [["configured/src/a.cc"], "", "configured", ["src/a.cc"]],
    [["plain/src/a.cc"], "plain", "plain", ["src/a.cc"]],
    [["plain/src/a.cc"], "git", "plain/src", ["a.cc"]],
  ])("of %j from %j is %s", (paths, cwd, root, named) => {
    const absolute = paths.map((path) => join(top, path));
    expect(targetsOf(absolute, join(top, cwd))).toEqual({ root: join(top, root), named });
  });
});
