import { globMatcher } from "../../src/build/bazel/bazel-glob.js";
import { buildOf } from "../support/build.js";
import { listed, targetsOf } from "../support/script-build.js";

const workspace = (files: Record<string, string>, options?: Record<string, string>) =>
  targetsOf({ "MODULE.bazel": `module(name = "shop")`, ...files }, options);

const definesOf = (expression: string, before = "", options?: Record<string, string>) =>
  listed(
    workspace({ BUILD: `${before}\ncc_library(name = "x", defines = ${expression})` }, options).get("//:x")!.defines,
  );

test("each rule gives its kind of target", () => {
  const targets = workspace({
    BUILD: `load("@rules_cc//cc:defs.bzl", "cc_binary", lib = "cc_library")
lib(name = "core", srcs = ["a.cc"], alwayslink = 1)
lib(name = "api", hdrs = ["a.h"], testonly = True)
cc_binary(name = "app", srcs = ["a.cc"])
cc_binary(name = "plug.so", srcs = ["a.cc"], linkshared = True)
cc_shared_library(name = "dll", deps = [":core"])
cc_test(name = "unit", srcs = ["a.cc"])
genrule(name = "embed", srcs = ["a.cc"])`,
    "a.cc": "",
    "a.h": "",
  });
  expect([...targets.values()]).toMatchObject([
    { name: "//:core", kind: "static", isAlwaysLinked: true, isOpenEnded: false },
    { name: "//:api", kind: "interface", isTest: true },
    { name: "//:app", kind: "executable", isTest: false },
    { name: "//:plug.so", kind: "shared" },
    { name: "//:dll", kind: "shared", links: [{ value: "//:core", isWholeArchive: true }] },
    { name: "//:unit", kind: "executable", isTest: true },
  ]);
});

test("users get what is public, through aliases and filegroups", () => {
  const targets = workspace({
    ".bazelrc": "build --cxxopt='-std=c++20'\nbuild:old --cxxopt=-std=c++11",
    BUILD: `alias(name = "short", actual = "@shop//lib")
cc_binary(name = "app", srcs = ["//lib:files"], deps = [":short", "@zlib"], copts = ["-DOWN -Ivendor", "-std=c++14"])`,
    "lib/BUILD.bazel": `filegroup(name = "files", srcs = ["main.cc"])
cc_library(name = "hidden", defines = ["HIDDEN"])
cc_library(name = "lib", defines = ["ALL"], local_defines = ["MINE"], includes = ["inc"],
           strip_include_prefix = "/api", implementation_deps = [":hidden"])`,
    "lib/main.cc": "",
  });
  const [app, lib] = [targets.get("//:app")!, targets.get("//lib:lib")!];
  expect(listed(app.sources)).toEqual(["lib/main.cc"]);
  expect(listed(app.links)).toEqual(["//lib:lib", "@zlib//:zlib"]);
  expect(listed(app.defines)).toEqual(["OWN", "ALL"]);
  expect(listed(app.includeFolders)).toEqual(["", "vendor", "lib/inc", "api"]);
  expect(listed(lib.defines)).toEqual(["ALL", "MINE", "HIDDEN"]);
  expect([app.standard, lib.standard]).toEqual(["c++14", "c++20"]);
});

test("a glob stops at packages", () => {
  const files = { "a.cc": "", "a_test.cc": "", "deep/b.cc": "", "other/c.cc": "", "other/BUILD": "" };
  const targets = workspace({
    ...files,
    BUILD: `cc_library(name = "x", srcs = glob(["**/*.cc"], exclude = ["*_test.cc"]))`,
  });
  expect(listed(targets.get("//:x")!.sources)).toEqual(["a.cc", "deep/b.cc"]);
});

test.each([
  ["*.cc", "a/b.cc", false],
  ["a/**", "a/b/c", true],
  ["a*a", "a", false],
  ["**/x*y*z", "p/xayaz", true],
  [`${"*a".repeat(40)}*b*`, "a".repeat(200), false],
])("the glob %s on %s", (pattern, path, matches) => expect(globMatcher(pattern)(path)).toBe(matches));

test.each([
  [`["A%s_%d" % ("b", 1), "{}{k}".format("C", k = 2)]`, ["Ab_1", "C2"]],
  [`[n.upper() + s for n in ["a", "b"] if n != "a" for s in ("1", "2")]`, ["B1", "B2"]],
  [`["%s=%s" % (k, v) for k, v in {"__proto__": "1"}.items()]`, ["__proto__=1"]],
  [`["a.cc"[:-3], "_".join("x/y".split("/")), "T" if not [] else "F"]`, ["a", "x_y", "T"]],
  [
    `["A"] + select({"@platforms//os:windows": ["W"], "//conditions:default": ["D"]})`,
    ["A", "W optional", "D default"],
  ],
  [`select({"@platforms//os:linux": ["L"], "//conditions:default": ["D"]})`, ["L default", "D optional"]],
  [`select({"@other//:flag": ["F"], "//conditions:default": ["D"]})`, ["F perhaps", "D perhaps"]],
])("%s", (expression, expected) => expect(definesOf(expression)).toEqual(expected));

test("a setting follows the options", () => {
  const [select, setting] = [
    `select({":fast": ["F"], "//conditions:default": []})`,
    `config_setting(name = "fast", define_values = {"speed": "high"})`,
  ];
  expect(definesOf(select, setting)).toEqual(["F optional"]);
  expect(definesOf(select, setting, { speed: "high" })).toEqual(["F default"]);
});

test("a target for another platform is optional", () => {
  const targets = workspace({
    BUILD: `cc_library(name = "win", target_compatible_with = ["@platforms//os:windows"])
cc_library(name = "posix", target_compatible_with = select({
    "@platforms//os:windows": ["@platforms//:incompatible"], "//conditions:default": []}))`,
  });
  expect([...targets.values()].map(({ presence }) => presence)).toEqual(["optional", "default"]);
});

test("macros declare targets in the package that calls them", () => {
  const targets = workspace({
    "tools/BUILD": "",
    "tools/defs.bzl": `BASE = ["BASE"]
def suite(name, cases, defines = None, **rest):
    """One test a case."""
    flags = list(defines or BASE)
    flags.append(name)
    for case in cases:
        if case == "skip":
            continue
        elif case == "stop":
            return
        native.cc_test(name = name + "_" + case, srcs = [case + ".cc"], defines = flags, **rest)`,
    "t/BUILD": `load("//tools:defs.bzl", "suite")\nsuite("s", ["skip", "a", "stop", "b"], deps = ["@gtest"])`,
    "t/a.cc": "",
  });
  expect([...targets.keys()]).toEqual(["//t:s_a"]);
  const { sources, defines, links, at } = targets.get("//t:s_a")!;
  expect([sources, defines, links].map(listed)).toEqual([["t/a.cc"], ["BASE", "s"], ["@gtest//:gtest"]]);
  expect(at).toEqual({ path: "t/BUILD", line: 2 });
});

test("what is not known leaves a target open-ended, and is said", () => {
  const { targets, unread } = buildOf(`
    //--- a/BUILD
    load("@far//:defs.bzl", "MORE", "odd_binary")
    odd_binary(name = "odd", srcs = ["a.cc"], deps = ["//b"])
    cc_library(name = "more", srcs = ["a.cc"] + MORE)
    //--- b/BUILD
    cc_library(name = "b", srcs = ["generated.cc"])
    //--- a/a.cc`);
  expect(targets).toMatchObject([
    {
      name: "//a:odd",
      kind: "executable",
      presence: "perhaps",
      isOpenEnded: true,
      links: [{ target: { name: "//b:b" } }],
    },
    { name: "//a:more", presence: "always", isOpenEnded: true, sources: [{ value: "a/a.cc" }] },
    { name: "//b:b", kind: "static", isOpenEnded: true },
  ]);
  expect(unread.map(({ path, line }) => `${path}:${line}`)).toEqual(["a/BUILD:2", "a/BUILD:3", "b/BUILD:1"]);
});
